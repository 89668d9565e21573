package dev.ambit.internal;

import java.net.URL;
import java.security.CodeSource;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;

/**
 * Tells the application's classes from its libraries'. Work that the application hands over is its
 * caller's. Work that a library hands over may be anybody's, and so is given no context.
 */
public final class ApplicationCode {
  private static final List<String> PACKAGES = new CopyOnWriteArrayList<>();

  /** Those who publish under these names do not share a code base. */
  private static final Pattern SHARED =
      Pattern.compile(
          "(com|io)\\.git(hub|lab)|org\\.(springframework|apache|eclipse)|dev\\.ambit|(co|com|org|net|ac|gov)\\.[a-z]{2}|[a-z]{2}\\.(co|com|org|net|ac|gov)");

  private static final ClassValue<Boolean> IN_A_FOLDER =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          CodeSource source = type.getProtectionDomain().getCodeSource();
          URL location = source == null ? null : source.getLocation();
          return location != null && location.toString().matches("(?!jrt:).*(?<!\\.jar!|\\.jar)/");
        }
      };

  private ApplicationCode() {}

  /** Counts a package, and those below it, as the application's. */
  public static synchronized void addPackage(String name) {
    if (!name.isEmpty() && !PACKAGES.contains(name + ".")) {
      PACKAGES.add(name + ".");
    }
  }

  /**
   * Counts the package of a main class, and its organisation's others: all of {@code com.acme} for
   * {@code com.acme.shop}.
   */
  public static void addOrganisationOf(String mainPackage) {
    addPackage(organisationOf(mainPackage));
  }

  public static String organisationOf(String mainPackage) {
    String[] parts = mainPackage.split("\\.", -1);
    String organisation = parts.length < 2 ? mainPackage : parts[0] + "." + parts[1];
    return SHARED.matcher(organisation).matches() ? mainPackage : organisation;
  }

  /**
   * A class is the application's if its package was added, or if it was loaded from a folder: that
   * of an IDE or a build, or {@code classes} in a WAR or a Spring Boot jar.
   */
  public static boolean contains(Class<?> type) {
    for (String prefix : PACKAGES) {
      if (type.getName().startsWith(prefix)) {
        return true;
      }
    }
    return IN_A_FOLDER.get(type);
  }
}
