package dev.ambit.benchmarks.engine;

import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/** What the libraries' benchmarks have in common. Values are bound on the measuring thread. */
@State(Scope.Thread)
public abstract class Workload {
  static final String VALUE = "value";
  static final String OTHER = "other";

  @SuppressWarnings("UnnecessaryLambda") // shared by the libraries
  static final Runnable NOTHING = () -> {};

  /** A power of two. */
  @Param({"1", "8", "64"})
  public int variables;

  private int turn;
  private boolean bound;

  /** Takes what a task has read. A primitive, so that storing it costs no write barrier. */
  int seen;

  /** A task that was wrapped in another context. */
  Runnable foreign = () -> {};

  final int next() {
    return turn++ & (variables - 1);
  }

  @Setup(Level.Iteration)
  public final void setUp(BenchmarkParams params) {
    bindAll(OTHER);
    foreign = wrapTask();
    unbindAll();
    bound = !params.getBenchmark().endsWith(".worker");
    if (bound) {
      bindAll(VALUE);
    }
  }

  @TearDown(Level.Iteration)
  public final void tearDown() {
    if (seen != 0 && seen != OTHER.hashCode()) {
      throw new IllegalStateException("The task did not run in the context that it was wrapped in");
    }
    if (bound) {
      unbindAll();
    }
  }

  abstract void bindAll(String value);

  abstract void unbindAll();

  abstract Runnable wrapTask();
}
