package dev.ambit.trial.app;

import dev.ambit.testing.Threads;
import io.micrometer.tracing.Tracer;
import java.util.function.Supplier;

/** Makes the pieces of work that are handed over, and that report what they see. */
record Probes(Tracer tracer, Basket basket) implements Supplier<Runnable> {
  /** Returns a probe for the calling request. */
  @Override
  public Runnable get() {
    return of(Seen.TENANT.orElse(Seen.NOBODY));
  }

  Runnable of(String caller) {
    Round round = Round.current;
    return () -> {
      Threads.pass(round.answered);
      Seen.now(tracer, basket).forEach((fact, seen) -> round.verdict.expect(caller, fact, seen));
      round.probed.release();
    };
  }
}
