package dev.ambit.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Jvm;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.IllegalClassFormatException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** With any one class left alone, a program runs, is warned once, and may only lose context. */
@Tag("slow")
class MisfitTest {
  private static final Map<String, String> LOST_WITH =
      Map.of(
          "pools",
          "lost pool ",
          "timers",
          "lost timer ",
          "threads",
          "lost thread ",
          "forkjoin",
          "lost ",
          "futures",
          "lost ");

  @TempDir Path work;

  static List<NeededMember> members() {
    // The hooks for other executors and for lambdas cost none of the JDK's hand-offs.
    return NeededMember.all().stream()
        .filter(member -> !member.library().getPackageName().matches(".*\\.(executors|lambdas)"))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("members")
  void aMemberThatAnotherAgentRenamedCostsOnlyItsLibrary(NeededMember member) throws IOException {
    String meddler = Agents.of(Meddler.class, work) + "=" + member;
    String lost = LOST_WITH.get(member.library().getPackageName().replaceAll(".*\\.", ""));
    assertThat(warningOf(lost, meddler, "-Dload=" + member.type()))
        .contains("another agent", member.type(), " " + member.name())
        .doesNotContain("on Java");
  }

  @Test
  void aClassThatLoadsLateStillMakesNothingWrong() throws IOException {
    String meddler =
        Agents.of(Meddler.class, work) + "=java.util.concurrent.CompletableFuture#uniRunStage";
    assertThat(warningOf("lost ", meddler)).contains("nor therefore any other hand-off");
  }

  @Test
  void aJdkThatRenamedAWorkersFieldIsNamedAsTheCause() throws IOException {
    Path folder = Files.createDirectories(work.resolve("java/util/concurrent"));
    for (String name : List.of("ThreadPoolExecutor.class", "ThreadPoolExecutor$Worker.class")) {
      try (InputStream in = Executor.class.getResourceAsStream(name)) {
        Files.write(folder.resolve(name), NeededMember.rename(in.readAllBytes(), "firstTask"));
      }
    }
    assertThat(warningOf("lost pool ", "--patch-module=java.base=" + work, Agents.packaged()))
        .isEqualTo(
            "[ambit-agent] WARNING: context is NOT carried across java.util.concurrent.ThreadPoolExecutor: on Java "
                + System.getProperty("java.version")
                + ", java.util.concurrent.ThreadPoolExecutor$Worker has no instance field firstTask (needed by PoolHooks.workerMade)."
                + " Use a newer agent, or wrap that work with ContextExecutors, ContextFutures or Context.wrap.");
  }

  private static String warningOf(String lost, String... options) {
    Jvm.Exit exit =
        Jvm.run(
            EveryHandOff.class,
            Stream.concat(Stream.of("-XX:TieredStopAtLevel=1"), Stream.of(options))
                .toArray(String[]::new));
    assertThat(exit.code()).as(exit.output()).isZero();
    List<String> warnings =
        exit.output().lines().filter(line -> line.startsWith("[ambit-agent]")).toList();
    assertThat(warnings).hasSize(1);
    assertThat(exit.output().lines().filter(line -> !warnings.contains(line)))
        .isNotEmpty()
        .allMatch(line -> line.startsWith(lost));
    return warnings.get(0);
  }

  /**
   * Starts the agent, and shows it one class with a member renamed. The JVM keeps the real class
   * unless the agent patches it, so even a public or native method can be taken away.
   */
  public record Meddler(ClassFileTransformer agent, String type, String member)
      implements ClassFileTransformer {
    public static void premain(String options, Instrumentation real) {
      String[] parts = options.replace('.', '/').split("#", -1);
      Agent.premain(
          null,
          (Instrumentation)
              Proxy.newProxyInstance(
                  Meddler.class.getClassLoader(),
                  new Class<?>[] {Instrumentation.class},
                  (proxy, method, arguments) -> {
                    if (method.getName().equals("addTransformer")) {
                      arguments[0] =
                          new Meddler((ClassFileTransformer) arguments[0], parts[0], parts[1]);
                    }
                    return method.invoke(real, arguments);
                  }));
    }

    @Override
    public byte[] transform(
        ClassLoader loader, String name, Class<?> loaded, ProtectionDomain domain, byte[] bytes)
        throws IllegalClassFormatException {
      return agent.transform(
          loader,
          name,
          loaded,
          domain,
          type.equals(name) ? NeededMember.rename(bytes, member) : bytes);
    }
  }
}
