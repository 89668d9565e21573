package dev.ambit.toolbar.internal.http;

import java.util.List;

/** The paths that are not recorded, as servlet patterns. */
public record Exclusions(List<String> patterns) {
  public boolean matches(String path) {
    for (String pattern : patterns) {
      boolean matches =
          pattern.startsWith("*")
              ? path.endsWith(pattern.substring(1))
              : pattern.endsWith("/*")
                  ? (path + "/").startsWith(pattern.substring(0, pattern.length() - 1))
                  : path.equals(pattern);
      if (matches) {
        return true;
      }
    }
    return false;
  }
}
