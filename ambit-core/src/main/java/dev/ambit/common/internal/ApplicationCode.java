package dev.ambit.common.internal;

import java.net.URL;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Tells the application's classes from its libraries'. A class is the application's if it was
 * loaded from a folder, or is in a package that was added.
 */
public final class ApplicationCode {
  private static final List<String> PREFIXES = new CopyOnWriteArrayList<>();

  /** An organisation that publishes under one of these has a third part to its name. */
  private static final Set<String> HOSTS =
      Set.of("github", "gitlab", "co", "com", "org", "net", "ac", "gov");

  /** Those who publish under these names do not share a code base. */
  private static final Set<String> SHARED_NAMES =
      Set.of("org.springframework.", "org.apache.", "org.eclipse.", "com.google.", "dev.ambit.");

  private static final ClassValue<Boolean> IN_A_FOLDER =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return isFolder(type.getProtectionDomain());
        }
      };

  private ApplicationCode() {}

  /**
   * Counts the classes whose names begin so as the application's. Adding twice needs removing
   * twice.
   */
  public static void add(String prefix) {
    if (!prefix.isEmpty()) {
      PREFIXES.add(prefix);
    }
  }

  public static void remove(String prefix) {
    PREFIXES.remove(prefix);
  }

  public static boolean contains(Class<?> type) {
    return IN_A_FOLDER.get(type) || wasAdded(type.getName());
  }

  public static boolean wasAdded(String className) {
    for (String prefix : PREFIXES) {
      if (className.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  /** A folder is that of an IDE or a build, or {@code classes} in a WAR or a Spring Boot jar. */
  public static boolean isFolder(ProtectionDomain domain) {
    CodeSource source = domain.getCodeSource();
    URL url = source == null ? null : source.getLocation();
    String path = url == null || url.getProtocol().equals("jrt") ? "" : url.getPath();
    return path.endsWith(".java")
        || (path.endsWith("/") && !path.endsWith(".jar!/") && !path.endsWith(".jar/"));
  }

  /**
   * Returns "com.acme." for a class in com.acme.shop, and "org.apache.shop." for one in
   * org.apache.shop.web.
   */
  public static String organisationOf(String className) {
    String whole = className.substring(0, className.lastIndexOf('.') + 1);
    int first = whole.indexOf('.');
    int second = whole.indexOf('.', first + 1);
    if (second < 0 || first > 3) {
      return whole.substring(0, first + 1); // no domain name
    }
    String two = whole.substring(0, second + 1);
    int third = whole.indexOf('.', second + 1);
    if (third > 0
        && (HOSTS.contains(whole.substring(first + 1, second)) || SHARED_NAMES.contains(two))) {
      return whole.substring(0, third + 1);
    }
    return SHARED_NAMES.contains(two) ? className + "$" : two;
  }
}
