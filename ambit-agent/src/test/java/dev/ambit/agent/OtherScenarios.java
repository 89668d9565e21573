package dev.ambit.agent;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import dev.ambit.Context;
import dev.ambit.spi.Bridge;
import dev.ambit.spi.Bridges;
import dev.ambit.testing.Garbage;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.stream.IntStream;

@SuppressWarnings("FutureReturnValueIgnored")
final class OtherScenarios extends Scenarios {
  public static void main(String[] args) throws ReflectiveOperationException {
    runAll(OtherScenarios.class);
  }

  public void everyKindOfStageSeesWhoeverAddedIt() throws Exception {
    for (Method method : CompletionStage.class.getMethods()) {
      for (String adder : method.getParameterCount() == 0 ? List.<String>of() : List.of("A", "-")) {
        CompletableFuture<String> source = new CompletableFuture<>();
        Object[] arguments =
            Arrays.stream(method.getParameterTypes()).map(type -> argument(type, source)).toArray();
        (adder.equals("-") ? Context.empty() : Context.empty().with(V, adder))
            .call(() -> method.invoke(source, arguments));
        V.callWith(
            "B",
            () ->
                method.getName().startsWith("exceptionally")
                    ? source.completeExceptionally(new IOException())
                    : source.complete(""));
        assertThat(seen.poll(10, SECONDS)).as(method.toString()).isEqualTo(adder);
      }
    }
    V.runWith("A", () -> new CompletableFuture<>().completeAsync(() -> seen.add(V.get())));
    assertSaw("A");
    assertThatNullPointerException().isThrownBy(() -> new CompletableFuture<>().thenRun(null));
  }

  private Object argument(Class<?> type, CompletableFuture<String> source) {
    if (type == Executor.class || type == CompletionStage.class) {
      return type == Executor.class ? ForkJoinPool.commonPool() : source;
    }
    return java.lang.reflect.Proxy.newProxyInstance(
        getClass().getClassLoader(),
        new Class<?>[] {type},
        (proxy, method, arguments) -> {
          look.run();
          return CompletableFuture.completedFuture("");
        });
  }

  public void everyElementOfAParallelStreamSeesTheTenantAndTheCommonPoolKeepsNothing() {
    Garbage.awaitCollected(
        inRequest(
            () ->
                assertThat(IntStream.range(0, 100_000).parallel().mapToObj(i -> V.get()).distinct())
                    .containsExactly(V.get())));
  }

  public void aRequestThatHelpsWithNobodysTaskLendsItNothing() throws Exception {
    ForkJoinPool pool = new ForkJoinPool(1);
    V.runWith(
        "A",
        () ->
            pool.submit(() -> Context.empty().call(() -> ForkJoinTask.adapt(look).fork()).join()));
    assertSaw("-");
  }

  public void aForkJoinPoolsOwnSchedulesFollowTheSameRules() throws Exception {
    if ((Object) new ForkJoinPool(1) instanceof ScheduledExecutorService pool) {
      V.runWith("A", () -> pool.schedule(look, 1, MILLISECONDS));
      assertSaw("A");
      V.runWith("A", () -> pool.scheduleAtFixedRate(look, 0, 50, MILLISECONDS));
      assertSaw("-", "-");
    }
  }

  public void aThreadSeesItsStarterNotItsMaker() throws Exception {
    Thread thread = V.callWith("maker", () -> new Thread(look));
    V.runWith("starter", thread::start);
    assertSaw("starter");
  }

  static final class OwnPool {
    static void start(Runnable worker) {
      new Thread(worker).start();
    }

    static Object startVirtual(Runnable worker) throws Exception {
      Thread thread =
          ((ThreadFactory)
                  Class.forName("java.lang.Thread$Builder")
                      .getMethod("factory")
                      .invoke(Thread.class.getMethod("ofVirtual").invoke(null)))
              .newThread(worker);
      thread.start();
      return thread;
    }
  }

  static final class Initialised {
    static final FutureTask<Object> SEEN = new FutureTask<>(V::get);

    static {
      new Thread(SEEN).start();
    }
  }

  public void threadsOfListedPoolsAndOfClassInitialisersStartEmpty() throws Exception {
    V.runWith("A", () -> OwnPool.start(look));
    assertSaw("-");
    if (Runtime.version().feature() >= 21) {
      V.callWith("A", () -> OwnPool.startVirtual(look));
      assertSaw("-");
    }
    assertThat(V.callWith("A", () -> Initialised.SEEN).get()).isEqualTo("-");
  }

  public void periodicAndCancelledTimerTasksKeepNothing() throws Exception {
    class Look extends TimerTask {
      @Override
      public void run() {
        look.run();
      }
    }
    TimerTask cancelled = new Look();
    Garbage.awaitCollected(
        inRequest(
            () -> {
              Timer timer = new Timer();
              timer.schedule(new Look(), 0, 100_000);
              timer.schedule(cancelled, 100_000);
              cancelled.cancel();
            }));
    assertSaw("-");
    assertThat(cancelled.cancel()).isFalse();
  }

  public void bridgedStateTravelsEvenWithNoVariableBound() throws Exception {
    ThreadLocal<String> mdc = new ThreadLocal<>();
    Bridge<String, String> bridge = new LocalBridge(mdc);
    Bridges.register(bridge);
    try {
      ExecutorService pool = Executors.newFixedThreadPool(1);
      mdc.set("trace");
      assertThat(
              List.of(
                  pool.submit(mdc::get).get(),
                  pool.submit(mdc::get).get(),
                  CompletableFuture.supplyAsync(mdc::get).get()))
          .containsOnly("trace");
      mdc.remove();
      assertThat(pool.submit(mdc::get).get()).isNull();
    } finally {
      Bridges.unregister(bridge);
    }
  }

  private record LocalBridge(ThreadLocal<String> local) implements Bridge<String, String> {
    @Override
    public String capture() {
      return local.get();
    }

    @Override
    public String install(String state) {
      String earlier = capture();
      restore(state);
      return earlier;
    }

    @Override
    public void restore(String earlier) {
      local.set(earlier);
    }
  }
}
