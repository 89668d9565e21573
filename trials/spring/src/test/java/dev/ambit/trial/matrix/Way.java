package dev.ambit.trial.matrix;

import dev.ambit.testing.Threads;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.scheduling.TaskScheduler;

/** Ways to hand a task over, in each shape of call. */
@SuppressWarnings("FutureReturnValueIgnored")
enum Way {
  EXECUTE,
  EXECUTE_IN_A_LAMBDA,
  EXECUTE_BY_REFERENCE,
  EXECUTE_BY_REFLECTION,
  SUBMIT,
  SUBMIT_IN_A_LAMBDA,
  SUBMIT_BY_REFERENCE,
  SUBMIT_A_CALLABLE,
  INVOKE_ALL,
  COMPLETION_SERVICE,
  SUBMIT_COMPLETABLE,
  SCHEDULE,
  RUN_ASYNC,
  STAGE_OF_A_COMPLETE_FUTURE,
  /** The stage is added while the task before it is still running. */
  CHAIN,
  /** Another request completes the future. */
  SHARED_STAGE,
  /** A library's own task, which may serve anybody, calls it. */
  CAFFEINE_LISTENER,
  ASYNC,
  ASYNC_FUTURE,
  ASYNC_ON_NO_BEAN;

  /** Returns false if the executor has no such method. */
  boolean handOver(Matrix.Subject subject, Runnable task, Consumer<Runnable> asAnother)
      throws Exception {
    Executor executor = subject.executor();
    ExecutorService service = executor instanceof ExecutorService own ? own : null;
    AsyncTaskExecutor springs = executor instanceof AsyncTaskExecutor own ? own : null;
    if (name().startsWith("SUBMIT") && service == null && springs == null) {
      return false;
    }
    switch (this) {
      case EXECUTE -> executor.execute(task);
      case EXECUTE_IN_A_LAMBDA -> List.of(task).forEach(each -> executor.execute(each));
      case EXECUTE_BY_REFERENCE -> Stream.of(task).forEach(executor::execute);
      case EXECUTE_BY_REFLECTION ->
          Executor.class.getMethod("execute", Runnable.class).invoke(executor, task);
      case SUBMIT -> submit(service, springs, task);
      case SUBMIT_IN_A_LAMBDA ->
          List.of(task)
              .forEach(
                  each -> {
                    var unused = service == null ? springs.submit(each) : service.submit(each);
                  });
      case SUBMIT_BY_REFERENCE ->
          List.of(task).forEach(service == null ? springs::submit : service::submit);
      case SUBMIT_A_CALLABLE -> {
        var unused =
            service == null
                ? springs.submit(Executors.callable(task))
                : service.submit(Executors.callable(task));
      }
      case SUBMIT_COMPLETABLE -> {
        return springs != null && springs.submitCompletable(task) != null;
      }
      case INVOKE_ALL -> {
        return service != null
            && !(service instanceof ForkJoinPool)
            && !service.invokeAll(List.of(Executors.callable(task))).isEmpty();
      }
      case COMPLETION_SERVICE -> new ExecutorCompletionService<>(executor).submit(task, 1);
      case SCHEDULE -> {
        return executor instanceof TaskScheduler timers
            ? timers.schedule(task, Instant.now()) != null
            : executor instanceof ScheduledExecutorService jdks
                && jdks.schedule(task, 1, TimeUnit.MICROSECONDS) != null;
      }
      case RUN_ASYNC -> CompletableFuture.runAsync(task, executor);
      case STAGE_OF_A_COMPLETE_FUTURE ->
          CompletableFuture.completedFuture(1).thenRunAsync(task, executor);
      case CHAIN -> {
        CountDownLatch added = new CountDownLatch(1);
        CompletableFuture.runAsync(() -> Threads.pass(added), executor)
            .thenRunAsync(task, executor);
        added.countDown();
      }
      case SHARED_STAGE -> {
        CompletableFuture<Integer> shared = new CompletableFuture<>();
        shared.thenRunAsync(task, executor);
        asAnother.accept(() -> shared.complete(1));
      }
      case CAFFEINE_LISTENER -> {
        com.github.benmanes.caffeine.cache.Cache<Integer, Integer> cache =
            com.github.benmanes.caffeine.cache.Caffeine.newBuilder()
                .executor(executor)
                .removalListener((key, value, cause) -> task.run())
                .build();
        cache.put(1, 1);
        asAnother.accept(() -> cache.invalidate(1));
      }
      case ASYNC -> subject.methods().later(task);
      case ASYNC_FUTURE -> subject.methods().promised(task);
      case ASYNC_ON_NO_BEAN -> subject.methodsOnNoBean().later(task);
    }
    return true;
  }

  private static void submit(ExecutorService service, AsyncTaskExecutor springs, Runnable task) {
    if (service == null) {
      springs.submit(task);
    } else {
      service.submit(task);
    }
  }

  /** Tells whether the executor is given the task itself, so that its shape may matter. */
  boolean showsTheTask() {
    return name().matches("EXECUTE.*|SUBMIT.*|SCHEDULE");
  }
}
