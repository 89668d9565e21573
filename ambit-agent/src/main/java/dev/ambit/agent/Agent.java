package dev.ambit.agent;

import dev.ambit.agent.patch.Patcher;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The entry point for {@code -javaagent:ambit-agent.jar}. */
public final class Agent {
  private static final String DETACHED = "detached=";

  private Agent() {}

  /** Called by the JVM. */
  public static void premain(@Nullable String options, Instrumentation instrumentation) {
    List<String> detached = new ArrayList<>();
    for (String option :
        options == null || options.isEmpty() ? new String[0] : options.split(",", -1)) {
      if (!option.startsWith(DETACHED) || option.length() == DETACHED.length()) {
        System.err.println(
            "[ambit-agent] The option '"
                + option
                + "' is not understood. The only one is detached=CLASS_OR_PACKAGE, which may be repeated after a comma.");
        System.exit(2);
      }
      detached.add(option.substring(DETACHED.length()));
    }
    Patcher.install(instrumentation, Libraries.ALL, detached);
  }
}
