package dev.ambit.benchmarks.races;

import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** Two threads first use one component. */
@JCStressTest
@State
@Outcome(id = "1, 1, 1", expect = Expect.ACCEPTABLE, desc = "One instance for both, closed once")
public class CreateAgainstCreate {
  private final Arena arena = new Arena();
  private @Nullable Object first;
  private @Nullable Object second;

  @Actor
  public void one() {
    first = arena.create();
  }

  @Actor
  public void other() {
    second = arena.create();
  }

  @Arbiter
  public void judge(III_Result result) {
    arena.end();
    result.r1 = arena.made();
    result.r2 = arena.closed();
    result.r3 = first != null && first == second ? 1 : 0;
  }
}
