package dev.ambit.agent.patch;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What follows the jar's name in {@code -javaagent}. */
public final class Options {
  private static final int LARGEST_FILE = 1 << 20;
  private static final String KNOWN =
      "They are carry=CLASS#FIELD, carry=CLASS#FIELD:shared, mdc, rules=FILE, explain, guess=off, attached=CLASS_OR_PACKAGE, detached=CLASS_OR_PACKAGE, audit, audit-add=CLASS#FIELD, audit-exempt=CLASS#FIELD and carry, with commas between them, and may be repeated.";

  /** The user's, by their file. */
  final Map<String, List<Rule>> rules = new LinkedHashMap<>();

  final AuditOptions audit = new AuditOptions();

  /** False if there are only the audit's options. */
  private boolean others;

  boolean explain;
  boolean guess = true;

  /** The static fields to carry, by the internal name of their class. An MDC has none. */
  final Map<String, Set<String>> carried = new HashMap<>();

  /**
   * @throws IllegalArgumentException naming the option that is not understood
   */
  public Options(@Nullable String text) {
    boolean carrying = false;
    for (String option : text == null || text.isEmpty() ? new String[0] : text.split(",", -1)) {
      if (audit.take(option)) {
        carrying = false;
        continue;
      }
      others = true;
      int equals = option.indexOf('=');
      String name = equals < 0 ? option : option.substring(0, equals);
      String value = option.substring(equals + 1).strip();
      carrying = name.equals("carry") || (carrying && equals < 0 && option.contains("#"));
      int hash = value.indexOf('#');
      if (carrying && hash > 0 && hash < value.length() - 1) {
        fieldsOf(value.substring(0, hash)).add(value.substring(hash + 1));
      } else if (option.equals("mdc") || option.equals("mdc=true")) {
        fieldsOf("org.slf4j.MDC");
        fieldsOf("org.apache.logging.log4j.ThreadContext");
      } else if (equals > 0
          && !value.isEmpty()
          && (name.equals("attached") || name.equals("detached"))) {
        rules.put(
            option,
            List.of(new Rule((name.equals("attached") ? "application " : "shared ") + value)));
      } else if (equals > 0 && !value.isEmpty() && name.equals("rules")) {
        rules.put(value, Rule.listed(read(value), value));
      } else if (option.equals("explain")) {
        explain = true;
      } else if (option.equals("guess=off")) {
        guess = false;
      } else if (!option.equals("carry")) {
        throw new IllegalArgumentException(
            "The option '" + option + "' is not understood. " + KNOWN);
      }
    }
  }

  public boolean audits() {
    return audit.on;
  }

  /** Tells whether the agent is to carry context, which it does unless it is only to audit. */
  public boolean carries() {
    return others || !audit.on;
  }

  /**
   * Returns the key in {@link #carried} of a class, which users may write as Outer.Inner or
   * Outer$Inner.
   */
  static String keyOf(String className) {
    return className.replace('.', '/').replace('$', '/');
  }

  private static byte[] read(String file) {
    try (InputStream in = new java.io.FileInputStream(file)) {
      byte[] bytes = in.readNBytes(LARGEST_FILE + 1);
      if (bytes.length > LARGEST_FILE) {
        throw new IllegalArgumentException(
            "The rules in " + file + " are over 1 MB. Check that this is the right file.");
      }
      return bytes;
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "The rules cannot be read: " + e.getMessage() + ". Give rules= the path of a file.", e);
    }
  }

  private Set<String> fieldsOf(String className) {
    Set<String> fields = new LinkedHashSet<>();
    return Objects.requireNonNullElse(carried.putIfAbsent(keyOf(className), fields), fields);
  }
}
