package dev.ambit.trial.libraries;

import static dev.ambit.trial.libraries.LibraryTrialTest.jar;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.SettableFuture;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.testing.Garbage;
import dev.ambit.testing.Jvm;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

/** The agent's options, and libraries in class loaders of their own. */
class SetUpTest {
  static final String AGENT = "-javaagent:" + jar("ambit-agent");

  /** Has no Ambit code. */
  static final class Plain {
    static final ThreadLocal<String> TENANT = new ThreadLocal<>();
    static final ThreadLocal<String> UNNAMED = new ThreadLocal<>();
    static final String TEXT = String.valueOf(1);

    public static void main(String[] arguments) throws Exception {
      ExecutorService pool = Executors.newSingleThreadExecutor();
      Callable<String> read = () -> TENANT.get() + " " + MDC.get("id") + " " + UNNAMED.get();
      TENANT.set("acme");
      UNNAMED.set("x");
      MDC.put("id", "7");
      System.out.println(pool.submit(read).get());
      TENANT.remove();
      MDC.clear();
      System.out.println(pool.submit(read).get());
      pool.shutdown();
    }
  }

  static final class Keys {
    static final ThreadLocal<List<String>> OWN = ThreadLocal.withInitial(ArrayList::new);
    static final ThreadLocal<List<String>> SHARED = ThreadLocal.withInitial(ArrayList::new);
    static final ThreadLocal<String> CHILD =
        new InheritableThreadLocal<>() {
          @Override
          protected String childValue(String parents) {
            return parents + "'s child";
          }
        };

    public static void main(String[] arguments) throws Exception {
      ExecutorService pool = Executors.newSingleThreadExecutor();
      OWN.get().add("main");
      SHARED.get().add("main");
      for (String key : List.of("a", "b")) {
        CHILD.set(key);
        System.out.println(
            pool.submit(
                    () -> {
                      OWN.get().add(key);
                      SHARED.get().add(key);
                      return OWN.get() + " " + SHARED.get() + " " + CHILD.get();
                    })
                .get());
      }
      pool.shutdown();
    }
  }

  @Test
  void aTaskGetsItsOwnCollectionOrTheChildValueUnlessTheFieldIsShared() {
    assertThat(
            run(
                    Keys.class,
                    "=carry=%1$s#OWN,carry=%1$s#SHARED:shared,carry=%1$s#CHILD"
                        .formatted(Keys.class.getName()))
                .output()
                .lines())
        .containsExactly("[main, a] [main, a] a's child", "[main, b] [main, a, b] b's child");
  }

  static Jvm.Exit runPlain(String options) {
    return run(Plain.class, options);
  }

  static Jvm.Exit run(Class<?> main, String options) {
    String withoutAmbit =
        Arrays.stream(LibraryTrialTest.CLASS_PATH.split(File.pathSeparator, -1))
            .filter(entry -> entry.matches(".*(test-classes|slf4j-api.*|logback.*)"))
            .collect(Collectors.joining(File.pathSeparator));
    return Jvm.run(List.of(AGENT + options, "-cp", withoutAmbit, main.getName()));
  }

  @Test
  void anApplicationWithNoAmbitCodeCarriesWhatTheOptionsName() {
    assertThat(runPlain("").output().lines()).containsExactly("null null null", "null null null");
    assertThat(
            runPlain("=mdc,carry=" + Plain.class.getCanonicalName() + "#TENANT").output().lines())
        .containsExactly("acme 7 null", "null null null");
  }

  @Test
  void aFieldThatCannotBeCarriedIsNamed() {
    String plain = Plain.class.getName();
    assertThat(runPlain("=carry=" + plain + "#TENNANT").output())
        .contains("TENNANT", "NOT carried", "null null null");
    assertThat(runPlain("=carry=" + plain + "#TEXT").output())
        .contains("TEXT", "NOT carried", "ThreadLocal");
    assertThat(runPlain("=carry=com.acme.Absent#TENANT").output())
        .contains("com.acme.Absent", "no class of that name was loaded");
    Jvm.Exit noField = runPlain("=carry=" + plain);
    assertThat(noField.code()).isEqualTo(2);
    assertThat(noField.output()).contains("carry=CLASS#FIELD");
  }

  /** Loads Guava twice over, as a server does when it redeploys. */
  static final class Redeploying {
    public static void main(String[] arguments) throws Exception {
      for (int i = 0; i < 2; i++) {
        Garbage.awaitCollected(deploy());
      }
    }

    static java.lang.ref.WeakReference<ClassLoader> deploy() throws Exception {
      URL[] guava = {
        Jvm.locationOf(SettableFuture.class).toUri().toURL(),
        Jvm.locationOf(com.google.common.util.concurrent.internal.InternalFutures.class)
            .toUri()
            .toURL()
      };
      try (URLClassLoader loader =
          new URLClassLoader(guava, ClassLoader.getPlatformClassLoader())) {
        Class<?> type = loader.loadClass(SettableFuture.class.getName());
        Object future = type.getMethod("create").invoke(null);
        Runnable print = () -> System.out.println(Carrier.IN_USE.current());
        as(
            "A",
            () ->
                loader
                    .loadClass("com.google.common.util.concurrent.ListenableFuture")
                    .getMethod("addListener", Runnable.class, Executor.class)
                    .invoke(future, print, (Executor) Runnable::run));
        as("B", () -> type.getMethod("set", Object.class).invoke(future, ""));
        return new java.lang.ref.WeakReference<>(loader);
      }
    }

    @SuppressWarnings("try")
    static void as(String request, Callable<?> work) throws Exception {
      try (AutoCloseable bound = Carrier.IN_USE.bind(request)) {
        work.call();
      }
    }
  }

  @Test
  void aLibraryInALoaderOfItsOwnIsPatchedAndCanBeUnloaded() {
    Jvm.Exit exit = Jvm.run(Redeploying.class, AGENT, "-XX:SoftRefLRUPolicyMSPerMB=0");
    assertThat(exit.output().lines().filter(line -> !line.startsWith("WARNING: ")))
        .containsExactly("A", "A");
    assertThat(exit.code()).isZero();
  }

  /** The first request starts a loop that then serves the second. */
  static final class HandWrittenLoop {
    public static void main(String[] arguments) throws Exception {
      BlockingQueue<Runnable> work = new LinkedBlockingQueue<>();
      try (RunningLifespan lifespan = Lifespan.builder().build().start()) {
        lifespan.run(() -> new Thread(() -> drain(work), "mailer").start());
        lifespan.run(() -> work.add(() -> {}));
        Thread.sleep(1500);
      }
      System.exit(0);
    }

    static void drain(BlockingQueue<Runnable> work) {
      try {
        while (true) {
          work.take().run();
        }
      } catch (InterruptedException stopped) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Test
  void aLoopThatKeepsItsStarterIsReportedOnceIfAsked() {
    assertThat(Jvm.run(HandWrittenLoop.class, AGENT).output()).isEmpty();
    assertThat(Jvm.run(HandWrittenLoop.class, AGENT, "-Dambit.report-after=200ms").output())
        .containsOnlyOnce("still carries")
        .contains("The thread 'mailer'", "HandWrittenLoop.lambda$main$", "Context.empty().run");
  }
}
