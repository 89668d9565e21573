package dev.ambit.agent.patch;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options of the audit. */
final class AuditOptions {
  /** Spring's holders are watched as if a user had added them. */
  final List<String> added =
      new ArrayList<>(
          List.of(
              "org.springframework.context.i18n.LocaleContextHolder",
              "org.springframework.web.context.request.RequestContextHolder"));

  final List<String> exempt = new ArrayList<>();
  boolean on;

  /** Returns false if the option is none of the audit's. */
  boolean take(String option) {
    int equals = option.indexOf('=');
    List<String> names =
        option.startsWith("audit-add=")
            ? added
            : option.startsWith("audit-exempt=") ? exempt : null;
    String name = option.substring(equals + 1).strip().replace('$', '.');
    if (names != null && !name.isEmpty()) {
      names.add(name);
    } else if (!option.equals("audit")) {
      return false;
    }
    on = true;
    return true;
  }

  /**
   * @param field null for any
   */
  boolean adds(String internalName, @Nullable String field) {
    String type = internalName.replace('/', '.').replace('$', '.');
    for (String name : added) {
      if (type.equals(name)
          || type.startsWith(name + ".")
          || (field == null ? name.startsWith(type + "#") : name.equals(type + "#" + field))) {
        return true;
      }
    }
    return false;
  }
}
