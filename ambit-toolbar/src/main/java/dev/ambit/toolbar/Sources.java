package dev.ambit.toolbar;

import dev.ambit.spi.Bridges;
import dev.ambit.spi.Observers;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/** Attaches to the engine and the logging libraries while any recorder is open. */
final class Sources {
  static final Set<Recorder> OPEN = new CopyOnWriteArraySet<>();

  private static final EngineEvents ENGINE = new EngineEvents();
  private static final Hops HOPS = new Hops();
  private static final List<Runnable> DETACH = new ArrayList<>();

  private Sources() {}

  static synchronized void add(Recorder recorder) {
    if (OPEN.isEmpty()) {
      Observers.register(ENGINE);
      Bridges.register(HOPS);
      DETACH.add(JulLogs.attach());
      if (isPresent("ch.qos.logback.classic.LoggerContext")) {
        DETACH.add(LogbackLogs.attach());
      }
      if (isPresent("org.apache.logging.log4j.core.LoggerContext")) {
        DETACH.add(Log4jLogs.attach());
      }
    }
    OPEN.add(recorder);
  }

  static synchronized void remove(Recorder recorder) {
    if (OPEN.remove(recorder) && OPEN.isEmpty()) {
      Observers.unregister(ENGINE);
      Bridges.unregister(HOPS);
      DETACH.forEach(Runnable::run);
      DETACH.clear();
    }
  }

  private static boolean isPresent(String type) {
    try {
      Class.forName(type, false, Sources.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }
}
