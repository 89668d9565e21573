package dev.ambit.spring.internal.hosts.dbscheduler;

import com.github.kagkarlsson.scheduler.event.ExecutionInterceptor;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import dev.ambit.hold.internal.HeldContext;
import dev.ambit.hold.internal.Holds;
import dev.ambit.spring.internal.lifespan.Boundaries;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Makes each run of a db-scheduler task a unit of work. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "com.github.kagkarlsson.scheduler.event.ExecutionInterceptor")
@ConditionalOnBooleanProperty(name = "ambit.boundaries.scheduled", matchIfMissing = true)
public final class DbSchedulerConfiguration {
  DbSchedulerConfiguration() {}

  @Bean
  @Order(Ordered.LOWEST_PRECEDENCE)
  FailedRuns ambitFailedRuns() {
    return new FailedRuns();
  }

  @Bean
  @Order(Ordered.HIGHEST_PRECEDENCE)
  ExecutionInterceptor ambitTaskRuns(Boundaries boundaries, FailedRuns failed) {
    return (task, run, chain) -> {
      try {
        return boundaries.<CompletionHandler<?>, RuntimeException>call(
            "job " + task.getTaskName(), () -> inThisRun(chain.proceed(task, run)));
      } catch (RuntimeException | Error failure) {
        failed.show(run.getCurrentlyExecuting(), failure);
        throw failure;
      }
    };
  }

  /** The scheduler calls a run's completion handler after the interceptors have returned. */
  private static <T> CompletionHandler<T> inThisRun(CompletionHandler<T> handler) {
    HeldContext run = Holds.forTask();
    return (complete, operations) -> run.run(() -> handler.complete(complete, operations));
  }
}
