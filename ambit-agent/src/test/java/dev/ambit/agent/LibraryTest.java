package dev.ambit.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.agent.library.acme.AcmeHooks;
import dev.ambit.agent.patch.Options;
import dev.ambit.agent.patch.Patcher;
import dev.ambit.testing.Garbage;
import dev.ambit.testing.Jvm;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.module.ModuleFinder;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The core patches a library that it knows only by name, in class loaders of the library's own. */
class LibraryTest {
  private static final Map<String, String> SOURCES =
      Map.of(
          "module-info.java",
          "module acme { exports acme; }",
          "Base.java",
          "package acme; class Base { protected final java.util.List<String> log = new java.util.ArrayList<>(); }",
          "Job.java",
"""
package acme;
public class Job {
  private final Runnable work;
  Job(Runnable work) { this.work = work; }
  long perform(long times) {
    for (double done = 0; done < times; done++) {
      try { work.run(); } catch (ArithmeticException e) { return -1; }
    }
    return times;
  }
}
""",
          "Mailbox.java",
"""
package acme;
public class Mailbox extends Base implements java.util.concurrent.Executor, Runnable {
  private final java.util.Queue<Job> jobs = new java.util.ArrayDeque<>();
  public void execute(Runnable work) { post(0, new Job(work)); }
  private void post(long priority, Job job) { jobs.add(job); }
  public void run() { while (!jobs.isEmpty()) jobs.remove().perform(1); }
  public String toString() { return log.toString(); }
}
""");

  @TempDir Path work;

  @Test
  void aVersionThatFitsIsPatchedInAnyLoaderAndOneThatDoesNotIsLeftAlone() throws IOException {
    Jvm.Exit exit =
        Jvm.run(
            AcmeScenarios.class,
            Agents.of(WithAcme.class, work),
            "-Dfits=" + compile("post"),
            "-Ddiffers=" + compile("deliver"));
    assertThat(exit.output().lines())
        .containsExactly(
            "[ambit-agent] WARNING: context is NOT carried across Acme: in this version of the library, acme.Mailbox has no method post (needed by AcmeHooks.posted)."
                + " Use a newer agent, or wrap that work with ContextExecutors, ContextFutures or Context.wrap.");
    assertThat(exit.code()).isZero();
  }

  private Path compile(String post) throws IOException {
    Path folder = Files.createDirectories(work.resolve(post));
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", folder.toString()));
    for (Map.Entry<String, String> source : SOURCES.entrySet()) {
      arguments.add(
          Files.writeString(
                  folder.resolve(source.getKey()), source.getValue().replace("post", post))
              .toString());
    }
    Jvm.compile(arguments.toArray(String[]::new));
    return folder;
  }

  public static final class WithAcme {
    public static void premain(String options, Instrumentation instrumentation) {
      Patcher.install(instrumentation, List.of(AcmeHooks.class), List.of(), new Options(null));
    }
  }

  static final class AcmeScenarios extends Scenarios {
    public static void main(String[] args) throws ReflectiveOperationException {
      runAll(AcmeScenarios.class);
    }

    public void aLoaderOfItsOwnIsPatchedAndCollected() throws Exception {
      Garbage.awaitCollected(assertCarries(loader("fits")));
    }

    public void aNamedModuleIsPatched() throws Exception {
      ModuleLayer boot = ModuleLayer.boot();
      ClassLoader loader =
          boot.defineModulesWithOneLoader(
                  boot.configuration()
                      .resolve(
                          ModuleFinder.of(Path.of(System.getProperty("fits"))),
                          ModuleFinder.of(),
                          Set.of("acme")),
                  null)
              .findLoader("acme");
      assertThat(loader.loadClass("acme.Job").getModule().isNamed()).isTrue();
      assertCarries(loader);
    }

    public void anotherVersionIsUntouchedAndDoesNotStopTheOneThatFits() throws Exception {
      for (int copy = 0; copy < 2; copy++) {
        ClassLoader loader = loader("differs");
        assertThat(loader.loadClass("acme.Job").getDeclaredFields()).hasSize(1);
        Executor mailbox = mailbox(loader);
        V.runWith("A", () -> mailbox.execute(look));
        ((Runnable) mailbox).run();
        assertSaw("-");
      }
      assertCarries(loader("fits"));
    }

    private WeakReference<Object> assertCarries(ClassLoader loader) throws Exception {
      Executor mailbox = mailbox(loader);
      V.runWith("A", () -> mailbox.execute(look));
      mailbox.execute(look);
      V.runWith(
          "B",
          () -> {
            mailbox.execute(
                () -> {
                  throw new ArithmeticException();
                });
            mailbox.execute(
                () -> {
                  look.run();
                  throw new IllegalStateException("from the job");
                });
          });
      V.runWith(
          "drainer",
          () -> {
            assertThatThrownBy(((Runnable) mailbox)::run).hasMessage("from the job");
            look.run();
          });
      assertSaw("A", "-", "B", "drainer");
      assertThat(mailbox).hasToString(Collections.nCopies(4, "acme.Job").toString());
      return new WeakReference<>(loader);
    }

    private static ClassLoader loader(String version) throws IOException {
      return new URLClassLoader(
          new URL[] {Path.of(System.getProperty(version)).toUri().toURL()}, null);
    }

    private static Executor mailbox(ClassLoader loader) throws ReflectiveOperationException {
      return (Executor) loader.loadClass("acme.Mailbox").getConstructor().newInstance();
    }
  }
}
