package dev.ambit.benchmarks.races;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** One thread first uses a component while another ends the scope. */
@JCStressTest
@State
@Outcome(id = "1, 1, 1", expect = Expect.ACCEPTABLE, desc = "Made and handed out, then closed")
@Outcome(
    id = "1, 1, 0",
    expect = Expect.ACCEPTABLE,
    desc = "Ended while it was made: closed, and refused")
@Outcome(id = "0, 0, 0", expect = Expect.ACCEPTABLE, desc = "Ended first: refused")
public class CreateAgainstEnd {
  private final Arena arena = new Arena();

  @Actor
  public void create(III_Result result) {
    result.r3 = arena.create() == null ? 0 : 1;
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
