package dev.ambit.concurrent;

import dev.ambit.Frame;
import java.util.concurrent.Callable;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The {@link ScheduledExecutorService} methods of a {@link HopExecutor}. */
final class HopScheduler extends HopService<ScheduledExecutorService>
    implements ScheduledExecutorService {
  HopScheduler(ScheduledExecutorService delegate, Propagation propagation) {
    super(delegate, propagation);
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
    try (Frame frame = propagation.submitting()) {
      return delegate.schedule(hop(task), delay, unit);
    }
  }

  @Override
  public <V extends @Nullable Object> ScheduledFuture<V> schedule(
      Callable<V> task, long delay, TimeUnit unit) {
    try (Frame frame = propagation.submitting()) {
      return delegate.schedule(hop(task), delay, unit);
    }
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(
      Runnable task, long initialDelay, long period, TimeUnit unit) {
    try (Frame frame = propagation.submitting()) {
      return delegate.scheduleAtFixedRate(hop(task), initialDelay, period, unit);
    }
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(
      Runnable task, long initialDelay, long delay, TimeUnit unit) {
    try (Frame frame = propagation.submitting()) {
      return delegate.scheduleWithFixedDelay(hop(task), initialDelay, delay, unit);
    }
  }
}
