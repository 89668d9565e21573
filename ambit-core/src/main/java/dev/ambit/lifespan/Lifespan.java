package dev.ambit.lifespan;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * A description of what an application opens at startup and closes at shutdown.
 *
 * <pre>{@code
 * static final Lifespan LIFESPAN = Lifespan.builder()
 *     .open(DATABASE, () -> new HikariDataSource(config))
 *     .open(ORDERS, () -> new Orders(DATABASE.get()))
 *     .build();
 *
 * try (RunningLifespan running = LIFESPAN.start()) {
 *   running.run(() -> ORDERS.get().archive());
 * }
 * }</pre>
 *
 * <p>A lifespan is immutable and holds no state. Each {@link #start} runs its steps again, so two
 * servers or two tests around one application share nothing.
 */
public final class Lifespan {
  final List<Step> steps;
  final Duration gracePeriod;

  private Lifespan(List<Step> steps, Duration gracePeriod) {
    this.steps = List.copyOf(steps);
    this.gracePeriod = gracePeriod;
  }

  /** Begins a description with no steps and a grace period of 30 seconds. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Runs the steps in order, on the calling thread, beginning from an empty context.
   *
   * @throws LifespanException if a step fails, once what was opened so far is closed in reverse
   */
  public RunningLifespan start() {
    return new RunningLifespan(Resources.open(this, Context.empty()), gracePeriod, null);
  }

  /** Something done at startup or shutdown. */
  @FunctionalInterface
  public interface Action {
    /** Does it, with the state of the earlier steps bound. */
    void run() throws Exception;
  }

  /**
   * Closes what a step opened.
   *
   * @param <T> what it closes
   */
  @FunctionalInterface
  public interface Closer<T extends @Nullable Object> {
    /** Closes {@code value}, with the state of its own and the earlier steps bound. */
    void close(T value) throws Exception;
  }

  /** Lists the steps. Each sees the state of those before it, and is closed before them. */
  public static final class Builder {
    private final List<Step> steps = new ArrayList<>();
    private Duration gracePeriod = Duration.ofSeconds(30);

    private Builder() {}

    /**
     * Binds {@code variable} to what {@code opener} makes at each start. At shutdown an {@link
     * AutoCloseable} is closed. An {@link ExecutorService} is shut down, and interrupted if its
     * tasks take longer than the grace period.
     */
    public <T extends @Nullable Object> Builder open(
        ContextVar<T> variable, Callable<? extends T> opener) {
      return add(
          Step.opening(variable, opener, grace -> value -> DefaultCloser.close(value, grace)));
    }

    /**
     * Binds {@code variable} to what {@code opener} makes, and hands it to {@code closer} at
     * shutdown.
     */
    public <T extends @Nullable Object, V extends T> Builder open(
        ContextVar<T> variable, Callable<V> opener, Closer<? super V> closer) {
      requireNonNull(closer, "closer");
      return add(Step.<T, V>opening(variable, opener, grace -> closer::close));
    }

    /** Binds a value that the lifespan does not own: every start shares it, and none closes it. */
    public <T extends @Nullable Object> Builder bind(ContextVar<T> variable, T value) {
      return this.<T, T>open(variable, () -> value, unowned -> {});
    }

    /** Runs {@code action} at this point of startup. What it sets becomes part of the state. */
    public Builder onStart(Action action) {
      return add(Step.acting(requireNonNull(action, "action"), () -> {}));
    }

    /** Runs {@code action} at shutdown, or when a later step fails to start. */
    public Builder onStop(Action action) {
      return add(Step.acting(() -> {}, requireNonNull(action, "action")));
    }

    /** Adds the steps of {@code other} here. Steps that were already included are not repeated. */
    public Builder include(Lifespan other) {
      other.steps.stream().filter(step -> !steps.contains(step)).forEachOrdered(this::add);
      return this;
    }

    /** Sets how long shutdown waits for requests in flight before it closes things anyway. */
    public Builder gracePeriod(Duration period) {
      if (period.isNegative()) {
        throw new IllegalArgumentException(
            "The grace period is negative: " + period + ". Use Duration.ZERO not to wait.");
      }
      gracePeriod = period;
      return this;
    }

    /** Returns the lifespan. Nothing is opened until it is started. */
    public Lifespan build() {
      return new Lifespan(steps, gracePeriod);
    }

    private Builder add(Step step) {
      ContextVar<?> variable = step.variable();
      if (variable != null && steps.stream().anyMatch(earlier -> earlier.variable() == variable)) {
        throw new IllegalArgumentException(
            "'%s' is bound twice in this lifespan. Remove one of the steps, or mount a second lifespan to hide the first value."
                .formatted(variable.name()));
      }
      steps.add(step);
      return this;
    }
  }
}
