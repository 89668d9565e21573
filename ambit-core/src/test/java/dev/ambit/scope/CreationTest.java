package dev.ambit.scope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.concurrent.ContextThreads;
import dev.ambit.testing.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CreationTest extends Scoped {
  final Frame request = scopes.open("request");
  final Context context = Context.capture();

  @AfterEach
  void end() {
    request.close();
  }

  static <T> Future<T> inTask(Callable<T> body) {
    FutureTask<T> task = new FutureTask<>(body);
    ContextThreads.start(task);
    return task;
  }

  @Test
  void manyTasksThatFirstUseOneSlowComponentGetOneCreationAndOneCleanup() {
    CountDownLatch allAsking = new CountDownLatch(16);
    List<Part> parts =
        Threads.race(
            16,
            number ->
                context.call(
                    () -> {
                      allAsking.countDown();
                      return scopes.get(
                          "request",
                          "slow",
                          () -> {
                            Threads.pass(allAsking);
                            return new Part("slow", () -> {});
                          });
                    }));
    request.close();
    assertThat(parts).containsOnly(parts.get(0));
    assertThat(events).containsExactly("made slow", "closed slow");
  }

  @Test
  void aFactoryMayWaitForATaskThatUsesAnotherComponentOfItsScope() {
    assertThat(
            scopes.<Part>get(
                    "request",
                    "outer",
                    () -> Threads.resultOf(inTask(() -> part("request", "inner"))))
                .name)
        .isEqualTo("inner");
  }

  @Test
  void aFailedFactoryCachesNothingAndAWaiterTriesItsOwn() {
    List<Future<Part>> waiter = new ArrayList<>();
    assertThatThrownBy(
            () ->
                scopes.get(
                    "request",
                    "a",
                    () -> {
                      waiter.add(context.call(() -> inTask(() -> part("request", "a"))));
                      throw new ArithmeticException();
                    }))
        .isInstanceOf(ArithmeticException.class);
    assertThat(Threads.resultOf(waiter.get(0))).isSameAs(part("request", "a"));
    assertThatNullPointerException()
        .isThrownBy(() -> scopes.get("request", "b", () -> null))
        .withMessageContaining("factory for b");
  }

  Object chain(String... keys) {
    return scopes.get("request", keys[0], () -> chain(Arrays.copyOfRange(keys, 1, keys.length)));
  }

  @Test
  void aCycleIsAnErrorWithItsPath() {
    assertThatThrownBy(() -> chain("root", "a", "b", "c", "a"))
        .hasMessage(
            """
        These components' factories form a cycle: a -> b -> c -> a.
        Let one of them ask for the other when it is used, not while it is made.""");
  }

  @Test
  void aCycleAcrossThreadsIsAnErrorNotADeadlock() {
    CountDownLatch bothMaking = new CountDownLatch(2);
    List<String> keys = List.of("a", "b");
    assertThat(
            Threads.race(
                2,
                number ->
                    catchThrowable(
                        () ->
                            context.run(
                                () ->
                                    scopes.get(
                                        "request",
                                        keys.get(number),
                                        () -> {
                                          bothMaking.countDown();
                                          Threads.pass(bothMaking);
                                          return chain(keys.get(1 - number), keys.get(number));
                                        })))))
        .allSatisfy(
            thrown ->
                assertThat(thrown).hasMessageMatching("(?s).*cycle: (a -> b -> a|b -> a -> b).*"));
  }

  @Test
  void aCycleThroughATaskThatTheFactoryWaitsForIsAnErrorToo() {
    assertThatThrownBy(
            () -> scopes.get("request", "a", () -> Threads.resultOf(inTask(() -> chain("b", "a")))))
        .hasMessageContainingAll("a -> b -> a", "through a task");
  }

  @Test
  void aTaskThatAFactoryStartsAndDoesNotWaitForGetsTheInstance() {
    List<Thread> started = new ArrayList<>();
    FutureTask<Part> task = new FutureTask<>(() -> part("request", "a"));
    Part made =
        scopes.get(
            "request",
            "a",
            () -> {
              started.add(ContextThreads.start(task));
              while (started.get(0).getState() != Thread.State.TIMED_WAITING && !task.isDone()) {
                Thread.onSpinWait();
              }
              return new Part("a", () -> {});
            });
    assertThat(Threads.resultOf(task)).isSameAs(made);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anInstanceWhoseScopeEndsWhileItIsMadeIsClosedAndNotHandedOut(boolean byShutdown) {
    CountDownLatch making = new CountDownLatch(1);
    CountDownLatch ended = new CountDownLatch(1);
    Future<Part> late =
        inTask(
            () ->
                scopes.get(
                    "request",
                    "late",
                    () -> {
                      making.countDown();
                      Threads.pass(ended);
                      return new Part("late", () -> {});
                    }));
    Threads.pass(making);
    if (byShutdown) {
      scopes.close();
    }
    request.close();
    ended.countDown();
    assertThatThrownBy(() -> Threads.resultOf(late)).hasMessageContaining("already closed");
    assertThat(events).containsExactly("made late", "closed late");
  }

  @Test
  void aWaiterThatIsInterruptedSaysSoAndStaysInterrupted() {
    scopes.register("app", () -> 1);
    scopes.get(
        "app",
        "slow",
        () ->
            Threads.callElsewhere(
                () -> {
                  Thread.currentThread().interrupt();
                  assertThatThrownBy(() -> part("app", "slow"))
                      .hasMessage("Interrupted while another thread was making slow.");
                  assertThat(Thread.interrupted()).isTrue();
                  return "made";
                }));
  }

  @Test
  void aFactoryThatIsBusyForLongIsNoCycleForTheTaskThatItStarted() {
    scopes.register("app", () -> 1);
    FutureTask<String> task = new FutureTask<>(() -> scopes.get("app", "busy", () -> "made again"));
    scopes.get(
        "app",
        "busy",
        () -> {
          new Thread(Context.capture().wrap((Runnable) task)).start();
          // Longer than a parked factory is given.
          for (long until = System.nanoTime() + 1_500_000_000; System.nanoTime() - until < 0; ) {
            Thread.onSpinWait();
          }
          return "made once";
        });
    assertThat(Threads.resultOf(task)).isEqualTo("made once");
  }
}
