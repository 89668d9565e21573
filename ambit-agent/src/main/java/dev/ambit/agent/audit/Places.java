package dev.ambit.agent.audit;

import dev.ambit.agent.runtime.WeakTable;
import java.io.PrintStream;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The places that are watched. */
public final class Places {
  private static final int MOST_KEYS = 500;
  private static final WeakTable<Watched> FIELDS = new WeakTable<>();
  private static final Map<String, Watched> MDC_KEYS = new ConcurrentHashMap<>();
  private static final Map<Object, Watched> VARIABLES =
      Collections.synchronizedMap(new WeakHashMap<>());
  private static volatile List<String> exempt = List.of();

  private Places() {}

  /** Called once, by reflection. */
  public static void start(List<String> exempted) {
    exempt = exempted;
    PrintStream out = System.err;
    Runtime.getRuntime()
        .addShutdownHook(new Thread(null, () -> Findings.sumUp(out), "ambit-audit-exit", 0, false));
  }

  /** Called as the application's code stores {@code value} in a field. */
  public static void declared(
      @Nullable Object value, Class<?> owner, String field, boolean isStatic) {
    boolean variable = value != null && value.getClass().getName().equals("dev.ambit.ContextVar");
    if (value == null || !(variable || value instanceof ThreadLocal<?>)) {
      return;
    }
    String name = owner.getName() + "#" + field;
    Watched.Kind kind =
        variable
            ? Watched.Kind.VARIABLE
            : value instanceof InheritableThreadLocal<?>
                ? Watched.Kind.INHERITABLE
                : Watched.Kind.THREAD_LOCAL;
    if (!isExempt(name)) {
      Watched place = FIELDS.putIfAbsent(value, new Watched(name, kind, isStatic));
      if (variable) {
        VARIABLES.put(value, place);
      }
    }
    ClassLoader loader = owner.getClassLoader();
    if (isStatic
        && AuditedUnit.count() == 0
        && loader != null
        && loader.getResource("dev.ambit.Context".replace('.', '/') + ".class") == null) {
      Findings.needsALibrary();
    }
  }

  static @Nullable Watched of(Object threadLocalOrVariable) {
    return FIELDS.get(threadLocalOrVariable);
  }

  static @Nullable Watched ofMdc(@Nullable Object key) {
    String name = "org.slf4j.MDC#" + key;
    Watched known = key instanceof String ? MDC_KEYS.get(key) : null;
    return known != null
            || !(key instanceof String text)
            || MDC_KEYS.size() >= MOST_KEYS
            || isExempt(name)
        ? known
        : MDC_KEYS.computeIfAbsent(
            text, first -> new Watched(name.replaceAll("\\p{Cc}", "?"), Watched.Kind.MDC, true));
  }

  static @Nullable Watched login() {
    return isExempt(Watched.LOGIN.name) ? null : Watched.LOGIN;
  }

  static Map<Object, Watched> variables() {
    synchronized (VARIABLES) {
      return new HashMap<>(VARIABLES);
    }
  }

  /** A name in the options stands for a field, or for all that are in a class or a package. */
  private static boolean isExempt(String name) {
    String dotted = name.replace('$', '.');
    for (String each : exempt) {
      if (dotted.equals(each) || dotted.startsWith(each + "#") || dotted.startsWith(each + ".")) {
        return true;
      }
    }
    return false;
  }
}
