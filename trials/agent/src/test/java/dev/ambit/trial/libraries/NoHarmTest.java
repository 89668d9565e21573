package dev.ambit.trial.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.ContextVar;
import dev.ambit.testing.Jvm;
import io.netty.util.concurrent.DefaultEventExecutor;
import io.vertx.core.Completable;
import io.vertx.core.Promise;
import io.vertx.core.impl.future.FutureBase;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.spi.ToolProvider;
import org.example.unlisted.Unlisted;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.blockhound.BlockHound;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Code that a guess at its meaning could break. */
class NoHarmTest {
  static final class Program {
    static final ContextVar<String> WHO = ContextVar.named("who");
    static final BlockingQueue<String> SEEN = new LinkedBlockingQueue<>();
    static final Runnable READ = () -> SEEN.add(WHO.orElse("nobody"));

    record AsSystem(Executor pool) implements Executor {
      @Override
      public void execute(Runnable task) {
        WHO.runWith("system", () -> pool.execute(task));
      }
    }

    record Named(Executor pool, List<String> names) implements Executor {
      @Override
      public void execute(Runnable task) {
        pool.execute(task);
      }

      void post(Runnable task) {
        pool.execute(task);
      }
    }

    record Stopwatch(Deque<Long> laps) {
      void time(Runnable task) {
        task.run();
        laps.add(System.nanoTime());
      }
    }

    public static void main(String[] arguments) throws InterruptedException {
      Executor pool = Executors.newSingleThreadExecutor();
      WHO.runWith("A", () -> new AsSystem(pool).execute(READ));
      System.out.println("rebound: " + SEEN.take());
      WHO.runWith("A", () -> new Named(pool, new ArrayList<>()).post(READ));
      System.out.println("posted: " + SEEN.take());

      Executor loop = new DefaultEventExecutor();
      CompletableFuture<Void> gate = new CompletableFuture<>();
      loop.execute(gate::join);
      WHO.runWith("A", () -> loop.execute(READ));
      WHO.runWith("B", () -> new Stopwatch(new ArrayDeque<>()).time(READ));
      gate.complete(null);
      System.out.println("called, then queued: " + SEEN.take() + SEEN.take());
      System.exit(0);
    }
  }

  @Test
  void whatTheApplicationSaysIsKept() {
    assertThat(
            Jvm.run(Program.class, SetUpTest.AGENT)
                .output()
                .lines()
                .filter(line -> !line.startsWith("WARNING: ")))
        .containsExactly("rebound: system", "posted: A", "called, then queued: BA");
  }

  static final class Listening {
    public static void main(String[] arguments) throws Exception {
      BlockHound.install();
      Unlisted library = new Unlisted();
      ExecutorService pool = Executors.newSingleThreadExecutor();
      pool.submit(() -> {}).get();
      Callable<String> hand =
          () -> {
            library.onPool(Program.READ);
            Unlisted.inBackground(Program.READ);
            ForkJoinPool.commonPool().execute(new Unlisted.Watcher(() -> {}));
            return "handed over";
          };
      library.onPool(() -> {});
      System.out.println(
          Program.WHO.callWith(
              "A", () -> Mono.fromCallable(hand).subscribeOn(Schedulers.parallel()).block()));
      System.out.println(Program.SEEN.take() + Program.SEEN.take());
      System.out.println(
          Mono.fromCallable(
                  () -> {
                    Thread.sleep(1);
                    return "slept";
                  })
              .subscribeOn(Schedulers.parallel())
              .onErrorReturn("refused")
              .block());
      System.exit(0);
    }
  }

  @Test
  void anEventLoopIsNeverBlockedByTheAgent() throws IOException {
    assertThat(
            Jvm.run(
                    List.of(
                        SetUpTest.AGENT,
                        "-XX:+AllowRedefinitionToAddDeleteMethods",
                        "-cp",
                        LibraryTrialTest.unknownLibrary()
                            + File.pathSeparator
                            + LibraryTrialTest.CLASS_PATH,
                        Listening.class.getName()))
                .output()
                .lines())
        .endsWith("handed over", "AA", "refused");
  }

  static final class Removing {
    public static void main(String[] arguments) throws Exception {
      for (int others = 0; others < 3; others++) {
        Promise<String> promise = Promise.promise();
        FutureBase<String> future = (FutureBase<String>) promise.future();
        Completable<String> listener = (value, failure) -> System.out.println("called");
        for (int i = 0; i < others; i++) {
          future.onSuccess(value -> System.out.println("kept"));
        }
        Program.WHO.runWith("A", () -> future.addListener(listener));
        future.removeListener(listener);
        promise.complete("");
      }
    }
  }

  @Test
  void vertxRemovesAListenerThatHasAContext() {
    assertThat(
            Jvm.run(Removing.class, SetUpTest.AGENT)
                .output()
                .lines()
                .filter(line -> !line.startsWith("WARNING: ")))
        .containsExactly("kept", "kept", "kept");
  }

  @ParameterizedTest
  @ValueSource(strings = {"io.github.me", "uk.co.acme", "com.hp", "shop"})
  void anApplicationInAJarOwnsItsOtherPackages(String base, @TempDir Path work) throws IOException {
    Path main =
        Files.writeString(
            work.resolve("Main.java"),
            """
        package %s.app;
        public class Main {
          static final ThreadLocal<String> WHO = new ThreadLocal<>();
          public static void main(String[] arguments) { WHO.set("A"); %<s.svc.Service.start(WHO); }
        }
        """
                .formatted(base));
    Path service =
        Files.writeString(
            work.resolve("Service.java"),
            """
        package %s.svc;
        public class Service {
          public static void start(ThreadLocal<String> who) { new Thread(() -> System.out.print(who.get())).start(); }
        }
        """
                .formatted(base));
    String classes = work.resolve("classes").toString();
    String jar = work.resolve("app.jar").toString();
    Jvm.compile("-proc:none", "-d", classes, main.toString(), service.toString());
    ToolProvider.findFirst("jar")
        .orElseThrow()
        .run(System.out, System.err, "cfe", jar, base + ".app.Main", "-C", classes, ".");
    assertThat(
            Jvm.run(List.of(SetUpTest.AGENT + "=carry=" + base + ".app.Main#WHO", "-jar", jar))
                .output())
        .isEqualTo("A");
  }
}
