package dev.ambit.agent;

import dev.ambit.agent.patch.Options;
import dev.ambit.agent.patch.Patcher;
import java.lang.instrument.Instrumentation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The entry point for {@code -javaagent:ambit-agent.jar}. */
public final class Agent {

  private Agent() {}

  /** Called by the JVM. */
  public static void premain(@Nullable String options, Instrumentation instrumentation) {
    Options parsed;
    try {
      parsed = new Options(options);
    } catch (IllegalArgumentException e) {
      System.err.println("[ambit-agent] " + e.getMessage());
      System.exit(2);
      return;
    }
    Patcher.install(
        instrumentation,
        Libraries.atStart(parsed),
        parsed.carries() ? Libraries.WHEN_USED : List.of(),
        parsed);
  }
}
