package dev.ambit.toolbar.internal.http;

import java.util.List;

/** The paths that are not recorded, as servlet patterns. */
public record Exclusions(List<String> patterns) {
  public boolean matches(String path) {
    for (String pattern : patterns) {
      boolean matches =
          pattern.startsWith("*")
              ? path.regionMatches(
                  path.length() - pattern.length() + 1, pattern, 1, pattern.length() - 1)
              : pattern.endsWith("/*")
                  ? isAtOrBelow(path, pattern, pattern.length() - 2)
                  : path.equals(pattern);
      if (matches) {
        return true;
      }
    }
    return false;
  }

  private static boolean isAtOrBelow(String path, String pattern, int length) {
    return path.regionMatches(0, pattern, 0, length)
        && (path.length() == length || path.charAt(length) == '/');
  }
}
