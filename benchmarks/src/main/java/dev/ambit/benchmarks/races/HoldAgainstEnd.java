package dev.ambit.benchmarks.races;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** One thread holds the scope and uses a component while another ends the scope. */
@JCStressTest
@State
@Outcome(
    id = "1, 1, 1",
    expect = Expect.ACCEPTABLE,
    desc = "Held: open until released, then closed")
@Outcome(id = "1, 1, 0", expect = Expect.ACCEPTABLE, desc = "Closed first: nothing to hold")
public class HoldAgainstEnd {
  private final Arena arena = new Arena();

  public HoldAgainstEnd() {
    arena.create();
  }

  @Actor
  public void hold(III_Result result) {
    result.r3 = arena.useWhileHeld();
  }

  @Actor
  public void end() {
    arena.end();
  }

  @Arbiter
  public void judge(III_Result result) {
    result.r1 = arena.made();
    result.r2 = arena.closed();
  }
}
