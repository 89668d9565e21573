package dev.ambit.agent.runtime;

import dev.ambit.common.internal.ApplicationCode;
import java.io.IOException;
import java.net.URL;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Origin} of a class. An unknown class is a library's, so the lists here only ever
 * make more work carry context.
 */
public final class CodeOrigins {
  private static final String[] JDK_PLUMBING = {
    "java.lang.",
    "java.util.",
    "java.security.",
    "jdk.internal.vm.",
    "jdk.internal.reflect.",
    "jdk.internal.misc.",
    "jdk.proxy"
  };
  private static final String[] JDK_LIBRARIES = {
    "java.util.logging.",
    "java.util.prefs.",
    "java.util.concurrent.SubmissionPublisher",
    "java.lang.ApplicationShutdownHooks",
    "java.lang.Process"
  };
  private static final String[] PLUMBING = {
    "dev.ambit.",
    "kotlin.",
    "io.reactivex.",
    "reactor.core.",
    "io.smallrye.mutiny.",
    "io.micrometer.context.",
    "io.opentelemetry.context.",
    "com.alibaba.ttl.",
    "com.google.common.util.concurrent.SimpleTimeLimiter",
    "dev.failsafe.",
    "org.awaitility.",
    "io.github.resilience4j.bulkhead.",
    "io.github.resilience4j.retry.",
    "io.github.resilience4j.timelimiter.",
    "org.junit.",
    "groovy.lang.",
    "org.codehaus.groovy."
  };
  private static final String[] FRAMEWORKS = {
    "org.springframework.aop.interceptor.",
    "org.springframework.batch.",
    "org.springframework.context.event.",
    "org.springframework.web.context.request.async.",
    "org.springframework.web.servlet."
  };

  /**
   * These are libraries even where a build has unpacked them into a folder, or one has the main
   * class.
   */
  private static final String[] SERVERS = {
    "org.apache.tomcat.",
    "org.apache.catalina.",
    "org.apache.kafka.",
    "org.apache.logging.",
    "org.eclipse.jetty.",
    "io.netty.",
    "io.vertx.",
    "io.quarkus.",
    "io.ktor.",
    "play.core.",
    "io.grpc.",
    "org.jboss.threads.",
    "org.jboss.modules.",
    "org.xnio.",
    "kotlinx.coroutines.",
    "com.zaxxer.hikari.",
    "ch.qos.logback.",
    "okio."
  };

  /** Those of the classes that were loaded from folders, or that use a variable. */
  private static final Set<String> ORGANISATIONS = ConcurrentHashMap.newKeySet();

  private static volatile String[] attached = {};
  private static volatile String[] detached = {};

  private static final ClassValue<Origin> KNOWN =
      new ClassValue<>() {
        @Override
        protected Origin computeValue(Class<?> type) {
          return find(type);
        }
      };

  private CodeOrigins() {}

  public static Origin of(Class<?> type) {
    return KNOWN.get(type);
  }

  static void configure(List<String> attachedOption, List<String> detachedOption) {
    attached = attachedOption.toArray(new String[0]);
    detached = detachedOption.toArray(new String[0]);
  }

  static void loading(String internalName, ProtectionDomain domain) {
    if (ApplicationCode.isFolder(domain)) {
      addOrganisationOf(internalName);
    }
  }

  static void addOrganisationOf(String internalName) {
    ORGANISATIONS.add(ApplicationCode.organisationOf(internalName.replace('/', '.')));
  }

  static boolean isJdks(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }

  private static Origin find(Class<?> type) {
    String name = type.getName();
    if (startsWithAny(name, detached)) {
      return Origin.DETACHED;
    }
    if (startsWithAny(name, attached)) {
      return Origin.APPLICATION;
    }
    if (isJdks(type)) {
      return startsWithAny(name, JDK_PLUMBING) && !startsWithAny(name, JDK_LIBRARIES)
          ? Origin.PLUMBING
          : Origin.LIBRARY;
    }
    if (startsWithAny(name, SERVERS)) {
      return Origin.LIBRARY;
    }
    String location = locationOf(type.getProtectionDomain());
    boolean ours =
        MainClass.ORGANISATION.isEmpty()
            ? name.indexOf('.') < 0
            : name.startsWith(MainClass.ORGANISATION);
    if (ApplicationCode.contains(type)
        || (location != null && location.equals(MainClass.LOCATION) && ours)) {
      return Origin.APPLICATION;
    }
    if (startsWithAny(name, FRAMEWORKS)) {
      return Origin.FRAMEWORK;
    }
    if (startsWithAny(name, PLUMBING) || java.lang.reflect.Proxy.isProxyClass(type)) {
      return Origin.PLUMBING;
    }
    String organisation = ApplicationCode.organisationOf(name);
    return organisation.equals(MainClass.ORGANISATION) || ORGANISATIONS.contains(organisation)
        ? Origin.SIBLING
        : Origin.LIBRARY;
  }

  private static @Nullable String locationOf(ProtectionDomain domain) {
    CodeSource source = domain.getCodeSource();
    URL location = source == null ? null : source.getLocation();
    return location == null ? null : location.getPath();
  }

  private static boolean startsWithAny(String name, String[] prefixes) {
    for (String prefix : prefixes) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  /**
   * The class that the JVM was started with. Its jar may also hold every library, as a shaded one
   * does.
   */
  private static final class MainClass {
    private static final @Nullable Class<?> TYPE = load();
    static final String ORGANISATION =
        TYPE == null ? "?" : ApplicationCode.organisationOf(TYPE.getName());
    static final @Nullable String LOCATION =
        TYPE == null ? null : locationOf(TYPE.getProtectionDomain());

    private static @Nullable Class<?> load() {
      String command = System.getProperty("sun.java.command", "");
      String jar = System.getProperty("java.class.path", "");
      try {
        String name =
            jar.endsWith(".jar") && command.startsWith(jar)
                ? nameIn(jar)
                : command.split(" ", 2)[0];
        return name == null
            ? null
            : Class.forName(
                name.substring(name.indexOf('/') + 1), false, ClassLoader.getSystemClassLoader());
      } catch (IOException | ClassNotFoundException | LinkageError unknown) {
        return null;
      }
    }

    private static @Nullable String nameIn(String path) throws IOException {
      try (JarFile jar = new JarFile(path, false)) {
        Manifest manifest = jar.getManifest();
        return manifest == null ? null : manifest.getMainAttributes().getValue("Main-Class");
      }
    }
  }
}
