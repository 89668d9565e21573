package dev.ambit.spring;

import static dev.ambit.spring.Applications.ID;
import static dev.ambit.spring.Applications.PLAIN;
import static dev.ambit.spring.Applications.login;
import static dev.ambit.spring.Applications.request;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.Scopes;
import dev.ambit.testing.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.MDC;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.concurrent.DelegatingSecurityContextExecutorService;
import org.springframework.security.core.context.SecurityContextImpl;

/** A plain future that follows one of Spring's, as allOf does, may be another request's. */
class FollowedFuturesTest {
  static final ApplicationContextRunner STRICT =
      PLAIN.withPropertyValues("ambit.task-executors.strict-futures=true");
  static final List<Function<CompletableFuture<String>, CompletableFuture<?>>> FOLLOWERS =
      List.of(
          CompletableFuture::allOf,
          shared -> CompletableFuture.anyOf(shared, new CompletableFuture<>()),
          shared -> completedFuture("").thenCompose(unused -> shared),
          shared -> completedFuture("").thenCombine(shared, String::concat),
          shared -> CompletableFuture.allOf(shared.thenApply(String::trim)));

  final CountDownLatch go = new CountDownLatch(1);

  @EnableAsync
  @EnableCaching
  static class Loads {
    @Async
    public CompletableFuture<String> load(CountDownLatch go, boolean fails) {
      Threads.pass(go);
      if (fails) {
        throw new IllegalStateException(seen());
      }
      return completedFuture(seen());
    }

    @Cacheable(value = "loads", key = "'only'")
    public CompletableFuture<String> cached(CompletableFuture<String> source) {
      return source;
    }
  }

  static String seen() {
    return ID.get() + " " + MDC.get("id");
  }

  static Stream<Arguments> executors() {
    return Stream.of(false, true)
        .flatMap(
            fails ->
                Stream.of(
                    on(STRICT, ThreadPoolTaskExecutor::new, fails),
                    on(STRICT, SimpleAsyncTaskExecutor::new, fails),
                    on(PLAIN, Executors::newSingleThreadExecutor, fails),
                    on(PLAIN, ForkJoinPool::new, fails),
                    on(PLAIN, () -> new ConcurrentTaskExecutor(ForkJoinPool.commonPool()), fails)));
  }

  static Arguments on(ApplicationContextRunner runner, Supplier<Executor> executor, boolean fails) {
    return Arguments.of(
        withLoads(runner).withBean("taskExecutor", Executor.class, executor), fails);
  }

  static ApplicationContextRunner withLoads(ApplicationContextRunner runner) {
    return runner.withBean(Loads.class).withBean(ConcurrentMapCacheManager.class);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("executors")
  void itsStagesGetNothingOfAnAsyncMethodsCaller(ApplicationContextRunner runner, boolean fails) {
    runner.run(
        context -> {
          CompletableFuture<String> shared =
              as(context, "a", () -> context.getBean(Loads.class).load(go, fails));
          assertNothingIsLent(context, shared, go::countDown);
          assertThat(shared.exceptionally(failure -> failure.getCause().getMessage()).get())
              .isEqualTo("a a");
        });
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("executors")
  void theCallersOwnAsyncStageStillHasItsRequestsComponents(
      ApplicationContextRunner runner, boolean fails) {
    runner
        .withBean("later", ThreadPoolTaskExecutor.class)
        .run(
            context -> {
              CountDownLatch begun = new CountDownLatch(1);
              CountDownLatch released = new CountDownLatch(1);
              BiFunction<String, Throwable, String> stage =
                  (value, failure) -> {
                    begun.countDown();
                    Threads.pass(released);
                    return seen() + " " + component("made again");
                  };
              CompletableFuture<String> own =
                  as(
                      context,
                      "a",
                      () -> {
                        component("made");
                        return context
                            .getBean(Loads.class)
                            .load(go, fails)
                            .handleAsync(stage, context.getBean("later", Executor.class));
                      });
              go.countDown();
              Threads.pass(begun);
              // The method's own hold goes once its task has ended.
              Scopes scopes =
                  context.getBean(RunningLifespan.class).state().call(Scopes.CURRENT::get);
              await().until(() -> scopes.live().stream().allMatch(scope -> scope.users() == 1));
              released.countDown();
              assertThat(finished(own)).isEqualTo("a a made");
              await().until(() -> scopes.liveCount() == 0);
            });
  }

  static String component(String value) {
    return Scopes.CURRENT.get().get("request", "component", () -> value);
  }

  @Test
  void itsStagesGetNothingOfACachedMethodsCaller() {
    withLoads(STRICT)
        .run(
            context -> {
              CompletableFuture<String> source = new CompletableFuture<>();
              assertNothingIsLent(
                  context,
                  as(context, "a", () -> context.getBean(Loads.class).cached(source)),
                  () -> source.complete(""));
            });
  }

  @Test
  void theyKeepWhatTheApplicationsOwnWrapperSets() {
    withLoads(PLAIN)
        .withBean(
            "taskExecutor",
            Executor.class,
            () ->
                new DelegatingSecurityContextExecutorService(
                    Executors.newSingleThreadExecutor(),
                    new SecurityContextImpl(new TestingAuthenticationToken("system", ""))))
        .run(
            context -> {
              CompletableFuture<String> stage =
                  CompletableFuture.allOf(
                          as(context, "a", () -> context.getBean(Loads.class).load(go, false)))
                      .thenApply(done -> login() + " " + seen());
              go.countDown();
              assertThat(finished(stage)).isEqualTo("system nobody null");
            });
  }

  static void assertNothingIsLent(
      BeanFactory beans, CompletableFuture<String> shared, Runnable finish) throws Exception {
    List<CompletableFuture<String>> plain = new ArrayList<>();
    for (var follower : FOLLOWERS) {
      plain.add(as(beans, "b", () -> follower.apply(shared).handle((value, failure) -> seen())));
    }
    CompletableFuture<String> direct =
        as(beans, "b", () -> shared.handle((value, failure) -> seen()));
    finish.run();
    assertThat(plain).extracting(FollowedFuturesTest::finished).containsOnly("nobody null");
    assertThat(finished(direct)).isEqualTo("b b");
  }

  /** Waits on a latch, since a thread that waits on a future may run its stages. */
  static String finished(CompletableFuture<String> stage) throws InterruptedException {
    CountDownLatch done = new CountDownLatch(1);
    CompletableFuture<Void> unused = stage.thenRun(done::countDown);
    assertThat(done.await(1, MINUTES)).isTrue();
    return stage.join();
  }

  static <R> R as(BeanFactory beans, String id, Supplier<R> work) throws Exception {
    return request(
        beans,
        id,
        () -> {
          MDC.put("id", id);
          return work.get();
        });
  }
}
