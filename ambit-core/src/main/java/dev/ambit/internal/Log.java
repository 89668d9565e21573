package dev.ambit.internal;

/** Ambit's one logger, {@code dev.ambit}. It is looked up late, since a logger may use Ambit. */
public final class Log {
  private Log() {}

  public static void debug(String message) {
    System.getLogger("dev.ambit").log(System.Logger.Level.DEBUG, message);
  }

  public static void info(String message) {
    System.getLogger("dev.ambit").log(System.Logger.Level.INFO, message);
  }

  public static void warn(String message) {
    System.getLogger("dev.ambit").log(System.Logger.Level.WARNING, message);
  }

  public static void error(String message, Throwable cause) {
    System.getLogger("dev.ambit").log(System.Logger.Level.ERROR, message, cause);
  }
}
