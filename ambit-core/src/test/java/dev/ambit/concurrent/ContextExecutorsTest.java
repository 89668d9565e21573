package dev.ambit.concurrent;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.CleanThread;
import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.testing.Garbage;
import dev.ambit.testing.Threads;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@ExtendWith(CleanThread.class)
@SuppressWarnings("FutureReturnValueIgnored")
class ContextExecutorsTest {
  final ContextVar<Object> v = ContextVar.withDefault("v", "nothing");
  final ScheduledThreadPoolExecutor raw = new ScheduledThreadPoolExecutor(1);
  final ScheduledExecutorService pool = ContextExecutors.wrap(raw);
  final BlockingQueue<Object> seen = new LinkedBlockingQueue<>();

  @AfterEach
  void stop() {
    raw.shutdownNow();
  }

  Object look() {
    seen.add(v.get());
    return v.set("the task's own write");
  }

  static Stream<Method> submittingMethods() {
    return Arrays.stream(ScheduledExecutorService.class.getMethods())
        .filter(method -> method.getName().matches("execute|submit|invoke.*|schedule.*"));
  }

  @ParameterizedTest
  @MethodSource("submittingMethods")
  void everyMethodCapturesAtSubmission(Method method) throws Exception {
    Callable<Object> callable = this::look;
    Runnable runnable = this::look;
    Map<Class<?>, Object> samples =
        Map.of(
            Runnable.class,
            runnable,
            Callable.class,
            callable,
            Collection.class,
            List.of(callable),
            long.class,
            method.getName().startsWith("invoke") ? 60_000L : 1L,
            TimeUnit.class,
            MILLISECONDS,
            Object.class,
            "result");
    Object[] arguments = Arrays.stream(method.getParameterTypes()).map(samples::get).toArray();
    v.callWith(
        "acme",
        () -> {
          method.invoke(pool, arguments);
          assertThat(seen.take()).isEqualTo("acme");
          assertThat(v.get()).isEqualTo("acme");
          return null;
        });
    assertThat(raw.submit(v::get).get()).isEqualTo("nothing");
  }

  @Test
  void aWorkerMadeForOneRequestServesTheNextAndThenNobody() throws Exception {
    v.runWith("A", () -> pool.execute(this::look));
    v.runWith("B", () -> pool.execute(this::look));
    pool.submit(this::look).get();
    assertThat(seen).containsExactly("A", "B", "nothing");
  }

  @Test
  void aTaskNeverSeesAWorkersLeftovers() throws Exception {
    raw.execute(() -> v.set("leftover"));
    assertThat(pool.submit(v::get).get()).isEqualTo("nothing");
  }

  @Test
  void eachRunOfAPeriodicTaskStartsFromTheSameCapture() throws Exception {
    v.runWith("acme", () -> pool.scheduleAtFixedRate(this::look, 0, 1, MILLISECONDS));
    assertThat(List.of(seen.take(), seen.take(), seen.take())).containsOnly("acme");
  }

  @Test
  void wrappingTwiceIsWrappingOnceWhateverTheStaticType() {
    assertThat(ContextExecutors.wrap(pool)).isSameAs(pool);
    assertThat(ContextExecutors.wrap((Executor) pool)).isSameAs(pool);
    assertThat(ContextExecutors.wrap((Executor) raw)).isInstanceOf(ScheduledExecutorService.class);
  }

  @Test
  void aDirectExecutorLeavesTheCallerIntact() {
    Executor direct = ContextExecutors.wrap(Runnable::run);
    v.runWith(
        "caller",
        () -> {
          direct.execute(() -> direct.execute(this::look));
          assertThat(v.get()).isEqualTo("caller");
        });
    assertThat(seen).containsExactly("caller");
  }

  @Test
  void shutdownNowInterruptsAndReturnsTheCallersOwnTasks() throws Exception {
    ExecutorService single = ContextExecutors.wrap(Executors.newFixedThreadPool(1));
    Future<?> blocked = block(single);
    Runnable plain = this::look;
    Runnable wrappedByCaller = Context.empty().wrap(plain);
    single.execute(plain);
    single.execute(wrappedByCaller);
    Future<?> submitted = single.submit(plain);
    assertThat(single.shutdownNow()).isEqualTo(List.of(plain, wrappedByCaller, submitted));
    assertThatThrownBy(blocked::get).hasCauseInstanceOf(InterruptedException.class);
    assertThat(single.awaitTermination(1, MINUTES) && single.isShutdown() && single.isTerminated())
        .isTrue();
    assertThatThrownBy(() -> single.execute(plain)).isInstanceOf(RejectedExecutionException.class);
  }

  @Test
  void cancellationInterruptsTheTask() throws Exception {
    assertThat(block(pool).cancel(true)).isTrue();
    assertThat(pool.submit(() -> "the worker is free").get()).isEqualTo("the worker is free");
  }

  @Test
  void comparableTasksKeepTheirPriority() throws Exception {
    record Ranked(int rank, Runnable body) implements Runnable, Comparable<Ranked> {
      @Override
      public void run() {
        body.run();
      }

      @Override
      public int compareTo(Ranked other) {
        return Integer.compare(rank, other.rank);
      }
    }
    ExecutorService ranked =
        ContextExecutors.wrap(
            new ThreadPoolExecutor(1, 1, 0, SECONDS, new PriorityBlockingQueue<>()));
    Future<?> blocked = block(ranked);
    for (int rank : List.of(3, 1, 2)) {
      v.runWith(rank, () -> ranked.execute(new Ranked(rank, this::look)));
    }
    blocked.cancel(true);
    assertThat(List.of(seen.take(), seen.take(), seen.take())).containsExactly(1, 2, 3);
    ranked.shutdown();
  }

  @Test
  void aNullTaskIsRefusedAtSubmission() {
    assertThatNullPointerException().isThrownBy(() -> pool.execute(null));
    assertThatNullPointerException()
        .isThrownBy(() -> pool.invokeAll(Collections.<Callable<Object>>singletonList(null)));
  }

  @Test
  void aDetachedTimerKeepsNothingOfTheRequestThatStartedIt() throws Exception {
    WeakReference<Object> large =
        v.callWith(
            new Object(),
            () -> {
              ContextExecutors.detached(pool)
                  .scheduleWithFixedDelay(this::look, 0, 5, MILLISECONDS);
              return new WeakReference<>(v.get());
            });
    assertThat(seen.take()).isEqualTo("nothing");
    Garbage.awaitCollected(large);
  }

  @Test
  @EnabledForJreRange(minVersion = 21)
  void virtualThreadsCarryTheContextAndCloseWaitsForThem() throws Exception {
    ExecutorService virtual = ContextExecutors.wrap(Threads.virtualThreadPerTask());
    v.runWith("acme", () -> virtual.execute(this::look));
    ((AutoCloseable) virtual).close();
    assertThat(seen).containsExactly("acme");
    ((AutoCloseable) ContextExecutors.wrap((ExecutorService) ForkJoinPool.commonPool())).close();
  }

  private static Future<?> block(ExecutorService executor) {
    CountDownLatch started = new CountDownLatch(1);
    Future<?> blocked =
        executor.submit(
            () -> {
              started.countDown();
              return new CountDownLatch(1).await(1, HOURS);
            });
    Threads.pass(started);
    return blocked;
  }
}
