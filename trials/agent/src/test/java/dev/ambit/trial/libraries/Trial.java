package dev.ambit.trial.libraries;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;

/** Tries each hand-off, and prints a line for it: {@code ROW|name|result|what was seen}. */
public final class Trial {
  private static final String NOBODY = "nobody";
  private final String only = System.getProperty("only", "");

  /** A shared object, as a way of handing it a callback. */
  interface HandOff {
    void hand(Runnable callback) throws Exception;
  }

  /** A shared object that keeps its callbacks until somebody completes it. */
  record Source(HandOff listen, Step complete) {}

  interface Step {
    void run() throws Exception;
  }

  /** Sets up an object whose own housekeeping goes on to call {@code probe}, and returns it. */
  interface Housekeeping {
    Object start(Runnable probe) throws Exception;
  }

  record Request(String name) {}

  interface Rows {
    void tryIn(Trial trial) throws Exception;
  }

  private Trial() {}

  public static void main(String[] arguments) {
    run(
        JdkRows::tryIn,
        ExecutorRows::tryIn,
        ClientRows::tryIn,
        LoopRows::tryIn,
        SourceRows::tryIn,
        HousekeepingRows::tryIn,
        UnlistedRows::tryIn);
  }

  static void run(Rows... all) {
    try {
      Trial trial = new Trial();
      for (Rows rows : all) {
        rows.tryIn(trial);
      }
    } catch (Throwable failure) {
      failure.printStackTrace();
      System.exit(1);
    }
    System.exit(0);
  }

  /** A makes the object. A, B and nobody each hand it a callback, while A's is still running. */
  void handOff(String name, Callable<HandOff> maker) throws Exception {
    if (name.contains(only)) {
      judge(name, as("A", maker), null);
    }
  }

  /** A makes the source. A, B and nobody listen to it, and C completes it. */
  void source(String name, Callable<Source> maker) throws Exception {
    if (name.contains(only)) {
      Source source = as("A", maker);
      judge(name, source.listen, source.complete);
    }
  }

  /** Right if, once A has ended, the housekeeping sees no request and keeps none reachable. */
  void housekeeping(String name, Housekeeping housekeeping) throws Exception {
    if (!name.contains(only)) {
      return;
    }
    BlockingQueue<String> seen = new LinkedBlockingQueue<>();
    List<Object> shared = new ArrayList<>();
    WeakReference<Object> request =
        as(
            "A",
            () -> {
              shared.add(housekeeping.start(() -> seen.add(current())));
              return new WeakReference<>(Carrier.IN_USE.current());
            });
    Thread.sleep(60); // a call that A itself set off may be under way
    seen.clear();
    String later = seen.poll(20, SECONDS);
    for (int i = 0; i < 5 && !request.refersTo(null); i++) {
      System.gc();
      Thread.sleep(20);
    }
    boolean kept = !request.refersTo(null);
    report(
        name,
        later == null ? "failed" : later.equals(NOBODY) && !kept ? "right" : "wrong",
        later + (kept ? ", kept" : ""));
    if (shared.get(0) instanceof AutoCloseable closeable) {
      closeable.close();
    }
  }

  private void judge(String name, HandOff shared, Step complete) throws Exception {
    Map<String, String> seen = new ConcurrentSkipListMap<>();
    CountDownLatch started = new CountDownLatch(1);
    CountDownLatch handed = new CountDownLatch(1);
    CountDownLatch done = new CountDownLatch(3);
    Thread trial = Thread.currentThread();
    for (String caller : List.of("A", "B", NOBODY)) {
      Runnable callback =
          () -> {
            boolean first = seen.putIfAbsent(caller, current()) == null;
            started.countDown();
            if (first && caller.equals("A") && Thread.currentThread() != trial) {
              awaitBriefly(handed);
            }
            if (first) {
              done.countDown();
            }
          };
      as(
          caller,
          () -> {
            shared.hand(callback);
            return null;
          });
      if (complete == null && !started.await(20, SECONDS)) {
        break;
      }
    }
    handed.countDown();
    if (complete != null) {
      as(
          "C",
          () -> {
            complete.run();
            return null;
          });
    }
    report(name, done.await(20, SECONDS) ? resultOf(seen) : "failed", seen);
  }

  private static String resultOf(Map<String, String> seen) {
    List<String> others =
        seen.entrySet().stream()
            .filter(each -> !each.getKey().equals(each.getValue()))
            .map(Map.Entry::getValue)
            .toList();
    return others.isEmpty() ? "right" : others.stream().allMatch(NOBODY::equals) ? "lost" : "wrong";
  }

  /** Not for ever, since handing over may itself wait for the callback that is running. */
  private static boolean awaitBriefly(CountDownLatch latch) {
    try {
      return latch.await(300, MILLISECONDS);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String current() {
    return Carrier.IN_USE.current() instanceof Request request ? request.name : NOBODY;
  }

  @SuppressWarnings("try")
  private static <T> T as(String caller, Callable<T> work) throws Exception {
    try (AutoCloseable bound =
        caller.equals(NOBODY) ? null : Carrier.IN_USE.bind(new Request(caller))) {
      return work.call();
    }
  }

  private static void report(String name, String result, Object detail) {
    System.out.println("ROW|" + name + "|" + result + "|" + detail);
  }
}
