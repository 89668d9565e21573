package dev.ambit.benchmarks.bridged;

import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.slf4j.MDC;

/** As in the engine's hop, the task that is run was captured in another context. */
@State(Scope.Thread)
public abstract class Workload {
  private static final ContextKey<String> SPAN = ContextKey.named("span");

  private Runnable foreign = () -> {};
  private boolean arrived;

  @SuppressWarnings("UnnecessaryLambda") // made once
  private final Runnable task = () -> arrived = MDC.get("trace") != null;

  abstract void bindAll(String value);

  abstract Runnable wrap(Runnable task);

  @Setup(Level.Iteration)
  @SuppressWarnings("MustBeClosedChecker") // the thread ends with the trial
  public final void setUp() {
    for (String value : List.of("other", "own")) {
      foreign = wrap(task);
      bindAll(value);
      MDC.put("trace", value);
      MDC.put("user", value);
      Context.root().with(SPAN, value).makeCurrent();
    }
  }

  @TearDown(Level.Iteration)
  public final void tearDown() {
    if (!arrived) {
      throw new IllegalStateException("The MDC did not arrive");
    }
  }

  @Benchmark
  public final Runnable hop() {
    foreign.run();
    return wrap(task);
  }
}
