package dev.ambit.spring.internal;

import dev.ambit.internal.Log;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.beans.factory.BeanFactory;

/**
 * What the starter found in one application, what it did with each thing, and why. Each line is
 * logged once, at DEBUG.
 */
public final class Coverage {
  private static final int MOST_OF_A_KIND = 500;

  private final Map<String, Map<String, String>> byKind = new TreeMap<>();

  public static Coverage of(BeanFactory beans) {
    return beans.getBean("ambitCoverage", Coverage.class);
  }

  /** Notes one thing of a kind such as "executor". */
  public void note(String kind, String name, String outcome) {
    if (add(kind, name, outcome)) {
      Log.debug(kind + " " + name + ": " + outcome);
    }
  }

  /** Notes something that a user should mend. */
  public void warn(String kind, String name, String warning) {
    if (add(kind, name, warning)) {
      Log.warn(warning);
    }
  }

  /** Returns each outcome by name, for each kind. */
  public synchronized Map<String, Map<String, String>> list() {
    Map<String, Map<String, String>> copy = new TreeMap<>(byKind);
    copy.replaceAll((kind, outcomes) -> new TreeMap<>(outcomes));
    return copy;
  }

  private synchronized boolean add(String kind, String name, String outcome) {
    Map<String, String> outcomes = byKind.computeIfAbsent(kind, unused -> new HashMap<>());
    return outcomes.size() < MOST_OF_A_KIND && !outcome.equals(outcomes.put(name, outcome));
  }
}
