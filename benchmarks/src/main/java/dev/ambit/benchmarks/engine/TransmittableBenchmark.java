package dev.ambit.benchmarks.engine;

import static java.util.Objects.requireNonNull;

import com.alibaba.ttl.TransmittableThreadLocal;
import com.alibaba.ttl.TtlRunnable;
import org.openjdk.jmh.annotations.Benchmark;

/** TransmittableThreadLocal, which is read and bound as a thread-local is. */
public class TransmittableBenchmark extends ThreadLocalBenchmark {
  public TransmittableBenchmark() {
    super(TransmittableThreadLocal::new);
  }

  @Override
  Runnable wrapTask() {
    return requireNonNull(TtlRunnable.get(task));
  }

  @Benchmark
  public Runnable hop() {
    foreign.run();
    return wrapTask();
  }

  @Benchmark
  public Runnable emptyHop() {
    Runnable wrapped = requireNonNull(TtlRunnable.get(NOTHING));
    wrapped.run();
    return wrapped;
  }

  @Benchmark
  public void worker() {
    foreign.run();
  }
}
