package dev.ambit.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.ContextVar;
import dev.ambit.testing.Jvm;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Timer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each scenario in a JVM with the packaged agent, under a name of the user's choosing. */
class AgentTest {
  @TempDir static Path work;
  static String agent;

  @BeforeAll
  static void rename() throws IOException {
    try (Stream<Path> built = Files.list(Path.of("target"))) {
      Path jar =
          built
              .filter(file -> file.getFileName().toString().matches("ambit-agent-[\\d.]+\\.jar"))
              .findFirst()
              .orElseThrow();
      agent = "-javaagent:" + Files.copy(jar, work.resolve("any name.jar"));
    }
  }

  /** A scenario prints nothing unless it fails, so this also finds any warning from the JVM. */
  static void assertPasses(Class<?> scenario, String... options) {
    assertThat(Jvm.run(scenario, options)).isEqualTo(new Jvm.Exit(0, ""));
  }

  @Test
  void poolsKeepEachContextWithItsOwnSubmission() {
    assertPasses(
        PoolScenarios.class,
        agent,
        "-XX:+UnlockDiagnosticVMOptions",
        "-XX:+BytecodeVerificationLocal");
  }

  @Test
  void stagesThreadsAndBridgesAreCarried() {
    assertPasses(
        OtherScenarios.class,
        agent + "=detached=" + OtherScenarios.OwnPool.class.getName(),
        "-XX:+UnlockDiagnosticVMOptions",
        "-XX:+BytecodeVerificationLocal");
  }

  @Test
  void itWorksWhenAnotherAgentLoadedThePoolClassesFirst() throws IOException {
    assertPasses(
        OtherScenarios.class,
        agentOf(Early.class),
        agent + "=detached=" + OtherScenarios.OwnPool.class.getName());
  }

  @Test
  void tenMillionTasksAndAMillionVirtualThreadsFitASmallHeap() {
    assertPasses(VolumeScenarios.class, agent, "-Xmx128m");
  }

  @Test
  void anApplicationWithoutAmbitRunsUnchangedAndGainsNoAccess() {
    assertThat(
            Jvm.run(
                List.of(
                    agent,
                    agent,
                    "-cp",
                    Jvm.locationOf(Plain.class).toString(),
                    Plain.class.getName())))
        .isEqualTo(new Jvm.Exit(0, "42 false"));
  }

  @Test
  void itFindsTheCoreOnTheModulePath() {
    assertThat(
            Jvm.run(
                List.of(
                    agent,
                    "-p",
                    Jvm.locationOf(ContextVar.class).toString(),
                    "--add-modules",
                    "dev.ambit",
                    "-cp",
                    Jvm.locationOf(Plain.class).toString(),
                    OnModulePath.class.getName())))
        .isEqualTo(new Jvm.Exit(0, "dev.ambit"));
  }

  @Test
  void aBadOptionIsRefusedByName() {
    Jvm.Exit exit = Jvm.run(Plain.class, agent + "=detached=a,verbose");
    assertThat(exit.code()).isEqualTo(2);
    assertThat(exit.output()).startsWith("[ambit-agent] The option 'verbose' is not understood");
  }

  @Test
  void whatCannotBeInstrumentedIsReportedOnceAndTheApplicationGoesOn() throws IOException {
    assertThat(Jvm.run(Plain.class, agentOf(Meddler.class), agent).output().lines())
        .satisfiesExactly(
            warning ->
                assertThat(warning)
                    .startsWith(
                        "[ambit-agent] WARNING: context is NOT carried across java.util.Timer")
                    .contains("method sched"),
            result -> assertThat(result).isEqualTo("42 false"));
  }

  private static String agentOf(Class<?> premain) throws IOException {
    java.util.jar.Manifest manifest =
        new java.util.jar.Manifest(
            new ByteArrayInputStream(
                ("Manifest-Version: 1.0\nPremain-Class: " + premain.getName() + "\n")
                    .getBytes(UTF_8)));
    Path jar = work.resolve(premain.getSimpleName() + ".jar");
    new java.util.jar.JarOutputStream(Files.newOutputStream(jar), manifest).close();
    return "-javaagent:" + jar;
  }

  public static final class Early {
    public static void premain(String options) throws Exception {
      ExecutorService pool = Executors.newScheduledThreadPool(1);
      CompletableFuture.runAsync(() -> {}, pool)
          .thenRunAsync(() -> {}, ForkJoinPool.commonPool())
          .get();
      pool.shutdown();
    }
  }

  /** Renames a private method of Timer, as a later JDK might. */
  public static final class Meddler implements java.lang.instrument.ClassFileTransformer {
    public static void premain(
        String options, java.lang.instrument.Instrumentation instrumentation) {
      instrumentation.addTransformer(new Meddler());
    }

    @Override
    public byte[] transform(
        ClassLoader loader, String name, Class<?> type, ProtectionDomain domain, byte[] bytes) {
      return "java/util/Timer".equals(name)
          ? new String(bytes, ISO_8859_1).replace("\0\5sched", "\0\5later").getBytes(ISO_8859_1)
          : null;
    }
  }

  static final class Plain {
    public static void main(String[] args) throws Exception {
      ExecutorService pool = Executors.newFixedThreadPool(2);
      new Timer().cancel();
      int answer =
          CompletableFuture.supplyAsync(() -> IntStream.of(1, 2, 3).parallel().sum(), pool)
              .thenApply(sum -> sum * 7)
              .get();
      pool.shutdown();
      System.out.print(
          answer
              + " "
              + Object.class.getModule().isOpen("java.util.concurrent", Plain.class.getModule()));
    }
  }

  static final class OnModulePath {
    public static void main(String[] args) {
      ContextVar<String> v = ContextVar.named("v");
      System.out.print(
          v.callWith(
                  ContextVar.class.getModule().getName(),
                  () -> CompletableFuture.supplyAsync(v::get))
              .join());
    }
  }
}
