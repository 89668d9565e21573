package dev.ambit.trial.matrix;

import io.micrometer.context.ContextExecutorService;
import io.micrometer.context.ContextSnapshotFactory;
import java.util.EnumSet;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.security.concurrent.DelegatingSecurityContextExecutorService;

/** Executors, each with its own place for glue. Each has one thread, or a new one for each task. */
enum Kind {
  SPRING_POOL,
  SPRING_THREADS,
  SPRING_SCHEDULER,
  SPRING_SIMPLE_SCHEDULER,
  SPRING_ADAPTER,
  JDK_POOL,
  JDK_SINGLE,
  JDK_SCHEDULER,
  FORK_JOIN,
  POOL_SUBCLASS,
  LAMBDA,
  OWN_CLASS,
  OWN_CLASS_OVER_A_BEAN,
  SECURITY_WRAPPER,
  SECURITY_AS_SYSTEM,
  MICROMETER_WRAPPER;

  /** Passes each task on with its glue, as JHipster's does. */
  static class OwnExecutor implements Executor {
    private final Executor threads;
    private final Glue glue;

    OwnExecutor(Executor threads, Glue glue) {
      this.threads = threads;
      this.glue = glue;
    }

    @Override
    public void execute(Runnable task) {
      threads.execute(glue.decorate(() -> task.run()));
    }
  }

  static class GluedPool extends ThreadPoolExecutor {
    private final Glue glue;

    GluedPool(Glue glue) {
      super(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
      this.glue = glue;
    }

    @Override
    public void execute(Runnable task) {
      super.execute(glue.decorate(task));
    }
  }

  boolean takes(Glue glue) {
    return glue == Glue.NONE
        || !EnumSet.of(JDK_POOL, JDK_SINGLE, JDK_SCHEDULER, FORK_JOIN).contains(this);
  }

  /**
   * @param bean makes a bean of an executor
   */
  Executor make(Glue glue, UnaryOperator<Executor> bean) {
    TaskDecorator decorator = glue == Glue.NONE ? null : glue;
    switch (this) {
      case SPRING_POOL -> {
        ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
        pool.setTaskDecorator(decorator);
        pool.initialize();
        return pool;
      }
      case SPRING_THREADS, SPRING_SIMPLE_SCHEDULER -> {
        SimpleAsyncTaskExecutor threads =
            this == SPRING_THREADS ? new SimpleAsyncTaskExecutor() : new SimpleAsyncTaskScheduler();
        threads.setTaskDecorator(decorator);
        return threads;
      }
      case SPRING_SCHEDULER -> {
        ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();
        scheduler.setTaskDecorator(decorator);
        scheduler.initialize();
        return scheduler;
      }
      case SPRING_ADAPTER -> {
        ConcurrentTaskExecutor adapter =
            new ConcurrentTaskExecutor(Executors.newSingleThreadExecutor());
        adapter.setTaskDecorator(decorator);
        return adapter;
      }
      default -> {}
    }
    ExecutorService single = Executors.newSingleThreadExecutor();
    return switch (this) {
      case JDK_POOL -> Executors.newFixedThreadPool(1);
      case JDK_SCHEDULER -> Executors.newScheduledThreadPool(1);
      case FORK_JOIN -> new ForkJoinPool(1);
      case POOL_SUBCLASS -> new GluedPool(glue);
      case LAMBDA -> task -> single.execute(glue.decorate(task));
      case OWN_CLASS -> new OwnExecutor(single, glue);
      case OWN_CLASS_OVER_A_BEAN ->
          new OwnExecutor(bean.apply(SPRING_POOL.make(Glue.NONE, bean)), glue);
      case SECURITY_WRAPPER -> new DelegatingSecurityContextExecutorService(glued(glue));
      case SECURITY_AS_SYSTEM ->
          new DelegatingSecurityContextExecutorService(glued(glue), Facts.loginOf("system"));
      case MICROMETER_WRAPPER ->
          ContextExecutorService.wrap(glued(glue), ContextSnapshotFactory.builder().build());
      default -> single;
    };
  }

  private static ExecutorService glued(Glue glue) {
    return glue == Glue.NONE ? Executors.newFixedThreadPool(1) : new GluedPool(glue);
  }
}
