package dev.ambit.concurrent;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.CleanThread;
import dev.ambit.ContextVar;
import dev.ambit.testing.Garbage;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@ExtendWith(CleanThread.class)
class ContextFuturesTest {
  final ContextVar<Object> v = ContextVar.withDefault("v", "nothing");
  final CompletableFuture<String> source = new CompletableFuture<>();
  final CompletableFuture<String> wrapped = ContextFutures.wrap(source);

  /** Taken from the running JDK, so that a stage method added to it later is noticed. */
  static Stream<Method> stageMethods() {
    return Arrays.stream(CompletionStage.class.getMethods())
        .filter(method -> method.getParameterCount() > 0);
  }

  @ParameterizedTest
  @MethodSource("stageMethods")
  void everyStageRunsInTheContextOfWhoeverAddedIt(Method method) throws Exception {
    List<Object> seen = new CopyOnWriteArrayList<>();
    Object[] arguments =
        Arrays.stream(method.getParameterTypes())
            .map(type -> argument(method, type, seen))
            .toArray();
    CompletableFuture<?> stage =
        (CompletableFuture<?>) v.callWith("A", () -> method.invoke(wrapped, arguments));
    CompletableFuture<Object> next = v.callWith("C", () -> stage.thenApply(result -> v.get()));
    v.runWith(
        "B",
        () -> {
          if (method.getName().startsWith("exceptionally")) {
            source.completeExceptionally(new IOException());
          } else {
            source.complete("done");
          }
          assertThat(v.get()).isEqualTo("B");
        });
    assertThat(next.get()).isEqualTo("C");
    assertThat(seen).containsExactly("A");
  }

  private Object argument(Method method, Class<?> type, List<Object> seen) {
    if (type == Executor.class) {
      return ForkJoinPool.commonPool();
    }
    if (type == CompletionStage.class) {
      return method.getName().contains("Either") ? new CompletableFuture<>() : source;
    }
    return java.lang.reflect.Proxy.newProxyInstance(
        getClass().getClassLoader(),
        new Class<?>[] {type},
        (proxy, called, arguments) -> {
          seen.add(v.get());
          v.set("the stage's own write");
          return CompletableFuture.completedFuture("result");
        });
  }

  @Test
  void aStageAddedWithNoContextSeesNoneWhoeverCompletesIt() {
    CompletableFuture<Object> stage = wrapped.thenApply(result -> v.get());
    v.runWith("B", () -> source.complete("done"));
    assertThat(stage).isCompletedWithValue("nothing");
  }

  @Test
  void theFactoriesCaptureAndSoDoTheirStages() {
    Executor fresh = task -> new Thread(task).start();
    List<Object> seen = new CopyOnWriteArrayList<>();
    Runnable look = () -> seen.add(v.get());
    List<CompletableFuture<?>> futures =
        v.callWith(
            "A",
            () ->
                List.of(
                    ContextFutures.supplyAsync(() -> seen.add(v.get())),
                    ContextFutures.supplyAsync(() -> seen.add(v.get()), fresh),
                    ContextFutures.runAsync(look),
                    ContextFutures.runAsync(look, fresh)));
    for (CompletableFuture<?> future : futures) {
      assertThat(v.callWith("B", () -> future.thenApplyAsync(result -> v.get(), fresh)).join())
          .isEqualTo("B");
    }
    assertThat(seen).containsExactly("A", "A", "A", "A");
  }

  @Test
  void copiesMinimalStagesAndTimeoutsKeepCapturing() {
    CompletionStage<String> minimal = wrapped.minimalCompletionStage();
    List<CompletableFuture<Object>> stages =
        v.callWith(
            "A",
            () ->
                Stream.of(
                        wrapped.copy(),
                        minimal,
                        minimal.toCompletableFuture(),
                        ContextFutures.wrap(minimal),
                        wrapped.copy().completeOnTimeout("late", 1, MILLISECONDS))
                    .map(stage -> stage.thenApply(result -> v.get()).toCompletableFuture())
                    .toList());
    assertThat(stages.get(4).join()).isEqualTo("A");
    v.runWith("B", () -> source.complete("done"));
    assertThat(stages).map(CompletableFuture::join).containsOnly("A");
    assertThatThrownBy(() -> ((CompletableFuture<String>) minimal).complete("x"))
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void aFailureArrivesAsTheSourceHasIt() {
    IOException failure = new IOException();
    source.completeExceptionally(failure);
    assertThat(wrapped.handle((result, thrown) -> thrown).join()).isSameAs(failure);
  }

  @Test
  void cancellationPassesBothWays() {
    assertThat(wrapped.cancel(true)).isTrue();
    assertThat(source).isCancelled();
    assertThat(ContextFutures.wrap(source)).isCancelled();
    assertThat(ContextFutures.wrap(new CompletableFuture<>().minimalCompletionStage()).cancel(true))
        .isTrue();
  }

  @Test
  void completingTheWrapperLeavesASharedSourceAlone() {
    wrapped.complete("mine");
    assertThat(wrapped.cancel(true)).isFalse();
    assertThat(source).isNotDone();
  }

  @Test
  void wrappingTwiceIsWrappingOnce() {
    assertThat(ContextFutures.wrap(wrapped)).isSameAs(wrapped);
  }

  @Test
  void aFinishedStageLetsGoOfItsContext() {
    List<Object> kept = new ArrayList<>();
    WeakReference<Object> large =
        v.callWith(
            new Object(),
            () -> {
              kept.add(wrapped.thenApply(String::length));
              return new WeakReference<>(v.get());
            });
    source.complete("done");
    Garbage.awaitCollected(large);
    assertThat(kept).hasSize(1);
  }
}
