package dev.ambit.agent.library.audit;

import dev.ambit.agent.audit.Accesses;
import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.Place;
import dev.ambit.agent.hook.Result;
import dev.ambit.agent.hook.This;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Watches SLF4J's MDC and Log4j's ThreadContext, which stand for one map. */
@Library("the MDC, for the audit")
public final class MdcWatch {
  private static final String MDC = "org.slf4j.MDC";
  private static final String LOG4J = "org.apache.logging.log4j.ThreadContext";

  private MdcWatch() {}

  @Hook(
      type = {MDC, LOG4J},
      method = "put",
      at = Place.EXIT,
      optional = true)
  public static void put(@Argument(0) String key, @Argument(1) @Nullable String value) {
    Accesses.wroteMdc(key, value);
  }

  @Hook(
      type = {MDC, LOG4J},
      method = "remove",
      at = Place.EXIT,
      optional = true)
  public static void removed(@Argument(0) String key) {
    Accesses.wroteMdc(key, null);
  }

  @Hook(
      type = {MDC, LOG4J},
      method = {"clear", "clearMap"},
      at = Place.EXIT,
      optional = true)
  public static void cleared() {
    Accesses.replacedMdc(null);
  }

  @Hook(type = MDC, method = "setContextMap", at = Place.EXIT, optional = true)
  public static void replaced(@Argument(0) @Nullable Map<?, ?> entries) {
    Accesses.replacedMdc(entries);
  }

  @Hook(type = LOG4J, method = "putAll", at = Place.EXIT, optional = true)
  public static void added(@Argument(0) Map<?, ?> entries) {
    entries.forEach(Accesses::wroteMdc);
  }

  @Hook(
      type = {MDC, LOG4J},
      method = "get",
      at = Place.EXIT,
      optional = true)
  public static void read(@Result @Nullable String value, @Argument(0) String key) {
    Accesses.readMdc(key, value);
  }

  @Hook(
      type = "ch.qos.logback.classic.Logger",
      method = "callAppenders",
      at = Place.ENTRY,
      optional = true)
  public static void logsByLogback(@This Object logger) {
    Accesses.logged(() -> entries(logger, MDC, "getCopyOfContextMap"));
  }

  @Hook(
      type = "org.apache.logging.log4j.core.config.LoggerConfig",
      method = "callAppenders",
      at = Place.ENTRY,
      optional = true)
  public static void logsByLog4j(@This Object logger) {
    Accesses.logged(() -> entries(logger, LOG4J, "getImmutableContext"));
  }

  private static Map<?, ?> entries(Object logger, String holder, String method) {
    try {
      return Class.forName(holder, false, logger.getClass().getClassLoader())
                  .getMethod(method)
                  .invoke(null)
              instanceof Map<?, ?> entries
          ? entries
          : new HashMap<>();
    } catch (ReflectiveOperationException notReady) {
      return new HashMap<>();
    }
  }
}
