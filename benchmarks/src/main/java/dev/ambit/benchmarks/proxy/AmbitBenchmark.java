package dev.ambit.benchmarks.proxy;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.proxy.Proxies;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A proxy for a variable that is one of eight. */
@State(Scope.Thread)
public class AmbitBenchmark {
  private final ContextVar<Counter> current = ContextVar.named("counter");
  private final Counter proxy = Proxies.of(Counter.class, current);
  private Frame frame = () -> {};

  @Setup(Level.Iteration)
  public void bind() {
    Context context = Context.empty().with(current, new Counter());
    for (int i = 1; i < 8; i++) {
      context = context.with(ContextVar.named("other"), i);
    }
    frame = context.enter();
  }

  @TearDown(Level.Iteration)
  public void unbind() {
    frame.close();
  }

  @Benchmark
  public int call() {
    return proxy.next();
  }
}
