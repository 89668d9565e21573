package dev.ambit.trial.app;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Comparator;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.SimpleApplicationEventMulticaster;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.scheduling.annotation.AsyncConfigurer;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolExecutorFactoryBean;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.security.concurrent.DelegatingSecurityContextExecutorService;

/**
 * Ways in which applications come by their executors. Each makes Spring pick another for
 * {@code @Async}.
 */
final class ExecutorSetUps {
  private ExecutorSetUps() {}

  static class Unrelated {
    @Bean
    ExecutorService reports() {
      return Executors.newSingleThreadExecutor();
    }
  }

  static class OnlyAScheduler {
    @Bean
    ThreadPoolTaskScheduler timers() {
      return new ThreadPoolTaskScheduler();
    }
  }

  static class Configurer implements AsyncConfigurer {
    @Override
    public Executor getAsyncExecutor() {
      ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
      pool.setDaemon(true);
      pool.initialize();
      return pool;
    }
  }

  static class Counting extends ThreadPoolExecutor {
    Counting() {
      super(1, 1, 0, SECONDS, new LinkedBlockingQueue<>());
    }
  }

  /** Its tasks must keep their class, for its comparator. */
  static class Ranked implements Runnable {
    final int rank;
    private final Runnable work;

    Ranked(int rank, Runnable work) {
      this.rank = rank;
      this.work = work;
    }

    @Override
    public void run() {
      work.run();
    }
  }

  public record Sealed(Executor threads) implements Executor {
    @Override
    public void execute(Runnable task) {
      threads.execute(task);
    }
  }

  /** Runs its tasks one at a time, in one task of another executor. */
  static final class Serial implements Executor {
    private final Queue<Runnable> queue = new ConcurrentLinkedQueue<>();
    private final AtomicInteger size = new AtomicInteger();
    private final Executor threads;

    Serial(Executor threads) {
      this.threads = threads;
    }

    @Override
    public void execute(Runnable task) {
      queue.add(task);
      if (size.getAndIncrement() == 0) {
        threads.execute(
            () -> {
              do {
                queue.remove().run();
              } while (size.decrementAndGet() > 0);
            });
      }
    }
  }

  static class OfEveryType {
    @Bean
    ThreadPoolTaskExecutor springPool() {
      return new ThreadPoolTaskExecutor();
    }

    @Bean
    ThreadPoolExecutor jdkPool() {
      return (ThreadPoolExecutor) Executors.newFixedThreadPool(1);
    }

    @Bean
    ExecutorService single() {
      return Executors.newSingleThreadExecutor();
    }

    @Bean
    ForkJoinPool forkJoin() {
      return new ForkJoinPool(3);
    }

    @Bean
    Counting subclass() {
      return new Counting();
    }

    @Bean
    ThreadPoolExecutor ranking() {
      return new ThreadPoolExecutor(
          1,
          1,
          0,
          SECONDS,
          new PriorityBlockingQueue<>(4, Comparator.comparingInt(task -> ((Ranked) task).rank)));
    }

    @Bean
    Executor lambda() {
      return task -> new Thread(task).start();
    }

    @Bean
    Sealed sealed() {
      return new Sealed(task -> new Thread(task).start());
    }

    @Bean
    ConcurrentTaskExecutor adapter() {
      return new ConcurrentTaskExecutor(Executors.newSingleThreadExecutor());
    }

    @Bean
    ExecutorService secured() {
      return new DelegatingSecurityContextExecutorService(Executors.newSingleThreadExecutor());
    }

    @Bean
    ThreadPoolExecutorFactoryBean factoryMade() {
      return new ThreadPoolExecutorFactoryBean();
    }

    @Bean
    ScheduledThreadPoolExecutor jdkTimers() {
      return new ScheduledThreadPoolExecutor(1);
    }

    @Bean
    ThreadPoolTaskScheduler taskScheduler() {
      return new ThreadPoolTaskScheduler();
    }

    @Bean
    SimpleAsyncTaskScheduler simpleTimers() {
      return new SimpleAsyncTaskScheduler();
    }

    @Bean
    SimpleApplicationEventMulticaster events(BeanFactory beans) {
      SimpleApplicationEventMulticaster events = new SimpleApplicationEventMulticaster(beans);
      events.setTaskExecutor(new SimpleAsyncTaskExecutor());
      events.addApplicationListener(ApplicationListener.<Runnable>forPayload(Runnable::run));
      return events;
    }
  }
}
