package dev.ambit.agent.runtime;

import dev.ambit.common.internal.ApplicationCode;
import java.lang.reflect.Proxy;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;

/**
 * Finds the {@link Origin} of a class, once. One that no rule names, and that is not the
 * application's, is a library's.
 */
public final class CodeOrigins {
  private static final List<Named> RULES = new CopyOnWriteArrayList<>();

  /**
   * Those of the main class, and of the classes that were loaded from folders or use a variable.
   */
  private static final Set<String> ORGANISATIONS = ConcurrentHashMap.newKeySet();

  private static volatile String mainPackage = "?";

  private static final ClassValue<Named> KNOWN =
      new ClassValue<>() {
        @Override
        protected Named computeValue(Class<?> type) {
          return find(type);
        }
      };

  private static final class Named {
    final String prefix;
    final Origin origin;
    final String why;
    final boolean byUser;

    Named(String prefix, Origin origin, String why, boolean byUser) {
      this.prefix = prefix;
      this.origin = origin;
      this.why = why;
      this.byUser = byUser;
    }
  }

  private CodeOrigins() {}

  public static Origin of(Class<?> type) {
    return KNOWN.get(type).origin;
  }

  /** Says, for people, why a class has its origin. */
  static String why(Class<?> type) {
    return type.getName() + " " + KNOWN.get(type).why;
  }

  static void addRule(String origin, String prefix, String rule, boolean byUser) {
    RULES.add(
        new Named(prefix, Origin.valueOf(origin), "falls under the rule '" + rule + "'", byUser));
  }

  static void setMainClass(String name) {
    mainPackage = name.substring(0, name.lastIndexOf('.') + 1);
    addOrganisationOf(name);
  }

  static void loading(String internalName, ProtectionDomain domain) {
    if (ApplicationCode.isFolder(domain)) {
      addOrganisationOf(internalName);
    }
  }

  private static void addOrganisationOf(String internalName) {
    ORGANISATIONS.add(ApplicationCode.organisationOf(internalName.replace('/', '.')));
  }

  /** Ambit's own integrations use variables too, and only pass work on. */
  static void usesAVariable(String internalName) {
    if (!internalName.startsWith("dev/ambit/")) {
      addOrganisationOf(internalName);
    }
  }

  public static boolean isJdks(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }

  private static Named find(Class<?> type) {
    String name = type.getName();
    Named rule = null;
    for (Named each : RULES) {
      if (name.startsWith(each.prefix)
          && (rule == null
              || (each.byUser == rule.byUser
                  ? each.prefix.length() > rule.prefix.length()
                  : each.byUser))) {
        rule = each;
      }
    }
    // A library is one even where a build has unpacked it into a folder, or it has the main class.
    if (rule != null
        && (rule.byUser || rule.origin == Origin.LIBRARY || rule.origin == Origin.SHARED)) {
      return rule;
    }
    if (Proxy.isProxyClass(type)
        || (name.contains("$$Ambit$$") && Executor.class.isAssignableFrom(type))) {
      return new Named("", Origin.PASSES, "is a proxy", false);
    }
    if (!isJdks(type)) {
      if (ApplicationCode.isFolder(type.getProtectionDomain())
          || name.substring(0, name.lastIndexOf('.') + 1).equals(mainPackage)) {
        return new Named("", Origin.APPLICATION, "is the application's code", false);
      }
      String organisation = ApplicationCode.organisationOf(name);
      if ((ORGANISATIONS.contains(organisation) || ApplicationCode.wasAdded(name))
          && (rule == null || rule.prefix.length() < organisation.length())) {
        return new Named("", Origin.SIBLING, "is of the application's organisation", false);
      }
    }
    return rule != null
        ? rule
        : new Named("", Origin.LIBRARY, "is a library's code, and has no rule", false);
  }
}
