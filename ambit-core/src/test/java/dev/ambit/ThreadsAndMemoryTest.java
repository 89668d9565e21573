package dev.ambit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ambit.testing.Garbage;
import dev.ambit.testing.Jvm;
import dev.ambit.testing.Threads;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanThread.class)
class ThreadsAndMemoryTest {
  final ContextVar<Object> v = ContextVar.named("v");

  @Test
  void aMillionShortLivedVariablesAreCollectedAndDoNotDeepenTheOthers() {
    List<WeakReference<Object>> sample = new ArrayList<>();
    v.runWith(
        "kept",
        () -> {
          for (int i = 0; i < 1_000_000; i++) {
            ContextVar<Integer> brief = ContextVar.named("brief");
            brief.runWith(i, brief::get);
            brief.reset(brief.set(i));
            if (i % 1000 == 999) {
              sample.add(new WeakReference<>(brief));
            }
          }
          Garbage.awaitCollected(sample);
          assertThat(Context.capture()).isEqualTo(Context.empty().with(v, "kept"));
        });
    Binding binding = new Binding(v, "kept");
    Object[] trie = Trie.put(Trie.EMPTY, binding);
    for (int i = 0; i < 10_000; i++) {
      ContextVar<Integer> brief = ContextVar.named("brief");
      trie = Trie.remove(Trie.put(trie, new Binding(brief, i)), brief);
    }
    assertThat(trie).containsOnly(binding, null);
  }

  @Test
  void aContextDoesNotKeepAValueThatItHides() {
    Object large = new Object();
    WeakReference<Object> reference = new WeakReference<>(large);
    Context context =
        Context.empty().with(v, large).with(ContextVar.named("other"), 1).with(v, "small");
    large = null;
    Garbage.awaitCollected(reference);
    assertThat(context.asMap()).hasSize(2);
  }

  @Test
  void aCaptureDoesNotKeepAValueThatItsFrameHid() {
    Context[] captured = new Context[1];
    WeakReference<Object> hidden =
        v.callWith(
            new Object(),
            () -> {
              ContextVar.named("other")
                  .runWith(1, () -> v.runWith("small", () -> captured[0] = Context.capture()));
              return new WeakReference<>(v.get());
            });
    Garbage.awaitCollected(hidden);
    assertThat(captured[0].call(v::get)).isEqualTo("small");
  }

  @Test
  void aDeadThreadsValuesAreCollected() {
    Garbage.awaitCollected(
        Threads.callElsewhere(
            () -> {
              Object value = new Object();
              v.set(value);
              v.bind(value);
              return new WeakReference<>(value);
            }));
  }

  @Test
  void bindingsSurviveCollectionsThoughNobodyKeepsTheirTokenOrFrame() {
    Threads.runElsewhere(
        () -> {
          v.set("set");
          System.gc();
          assertThat(v.get()).isEqualTo("set");
          v.remove();
          v.bind("bound");
          System.gc();
          assertThat(v.get()).isEqualTo("bound");
        });
  }

  @Test
  void anIdleThreadDoesNotPinAmbitsClassLoader() throws Exception {
    // Each in a loader of its own, since a later one would tidy up after an earlier.
    for (int way = 0; way < 4; way++) {
      Garbage.awaitCollected(useAmbitInItsOwnLoader(way));
    }
  }

  private static WeakReference<ClassLoader> useAmbitInItsOwnLoader(int way) throws Exception {
    URL[] path = {
      Jvm.locationOf(Context.class).toUri().toURL(), Jvm.locationOf(Workout.class).toUri().toURL()
    };
    try (URLClassLoader loader = new URLClassLoader(path, null)) {
      ((IntConsumer) loader.loadClass(Workout.class.getName()).getConstructor().newInstance())
          .accept(way);
      return new WeakReference<>(loader);
    }
  }

  public static final class Workout implements IntConsumer {
    @Override
    public void accept(int way) {
      ContextVar<Object> own = ContextVar.named("own");
      switch (way) {
        case 0 -> own.bind(this).close();
        case 1 -> Context.capture().strand().run(() -> own.set(this));
        case 2 -> own.runWith(this, () -> own.set(this));
        default -> own.reset(own.set(this));
      }
    }
  }

  @Test
  void threadsThatClaimOneIdKeepTheirOwnValues() {
    CyclicBarrier allBound = new CyclicBarrier(8);
    List<FutureTask<Object>> tasks = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      int number = i;
      tasks.add(
          new FutureTask<>(
              () ->
                  v.callWith(
                      number,
                      () -> {
                        allBound.await();
                        return v.get();
                      })));
      new Thread(tasks.get(i)) {
        @Override
        public long getId() {
          return 7;
        }
      }.start();
    }
    assertThat(tasks).map(Threads::resultOf).containsExactly(0, 1, 2, 3, 4, 5, 6, 7);
  }

  @Test
  void aWorkerWhoseThreadLocalsWereWipedKeepsItsBindingsThroughACollection() throws Exception {
    for (int i = 0; i < 8; i++) {
      int number = i;
      CompletableFuture<Object> seen = new CompletableFuture<>();
      ForkJoinPool.commonPool()
          .execute(
              () -> {
                v.set(number);
                System.gc();
                Object value = v.orElse("lost");
                v.remove();
                seen.complete(value);
              });
      assertThat(seen.get()).isEqualTo(number);
      await().pollDelay(Duration.ZERO).until(ForkJoinPool.commonPool()::isQuiescent);
    }
  }

  @Test
  @EnabledForJreRange(minVersion = 21)
  void moreVirtualThreadsThanTableSlotsKeepTheirOwnValuesWhileParked() {
    int count = 20_000;
    CountDownLatch allBound = new CountDownLatch(count);
    CountDownLatch collected = new CountDownLatch(1);
    ExecutorService threads = Threads.virtualThreadPerTask();
    List<Future<Object>> seen =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    threads.submit(
                        () ->
                            v.callWith(
                                i,
                                () -> {
                                  allBound.countDown();
                                  collected.await();
                                  return v.get();
                                })))
            .toList();
    Threads.pass(allBound);
    System.gc();
    collected.countDown();
    assertThat(seen.stream().map(Threads::resultOf).toList())
        .isEqualTo(IntStream.range(0, count).boxed().toList());
  }

  @Test
  void aThreadWhoseLocalsAreWipedKeepsItsValuesWhenAnotherClaimsItsId() throws Exception {
    Field anchor = Cells.class.getDeclaredField("ANCHOR");
    anchor.setAccessible(true);
    // An id whose place in the table no living thread has.
    long id =
        LongStream.range(0, 4096)
            .filter(
                free ->
                    Thread.getAllStackTraces().keySet().stream()
                        .noneMatch(thread -> thread.getId() % 4096 == free))
            .findFirst()
            .orElseThrow();
    Callable<Object> worker =
        () ->
            v.callWith(
                "own",
                () -> {
                  ((ThreadLocal<?>) anchor.get(null)).remove(); // as a common-pool worker does
                  assertThat(onThreadWithId(id, () -> v.callWith("other", v::get)))
                      .isEqualTo("other");
                  return v.get();
                });
    assertThat(onThreadWithId(id, worker)).isEqualTo("own");
  }

  private static Object onThreadWithId(long id, Callable<Object> body) {
    FutureTask<Object> task = new FutureTask<>(body);
    new Thread(task) {
      @Override
      public long getId() {
        return id;
      }
    }.start();
    return Threads.resultOf(task);
  }
}
