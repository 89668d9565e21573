package dev.ambit.toolbar.internal;

import dev.ambit.common.internal.ApplicationCode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The classes whose lines are shown: the {@link ApplicationCode} that people wrote, or the packages
 * that a user chose.
 */
public final class OwnCode {
  private static final int MOST = 20_000;
  private static final Pattern AMBIT =
      Pattern.compile(
          "dev\\.ambit\\.((agent|boundary|concurrent|hold|inject|internal|lazy|lifespan|local|overdue|proxy|reactor|registry|scope|servlet|spi|toolbar|spring\\.internal)\\..*|[A-Z].*)");
  private static final Pattern GENERATED =
      Pattern.compile(
          "\\$\\$|\\$(Ambit|Hibernate)?Proxy|\\$ByteBuddy|\\$Mockito|_Accessor_|_Instantiator_");

  /** Those of the open recorders, which are the whole answer if there are any. */
  private static final List<String> CHOSEN = new CopyOnWriteArrayList<>();

  private static final Map<String, Boolean> KNOWN = new ConcurrentHashMap<>();

  private OwnCode() {}

  /** Counts these packages, or else the caller's, as the application's until the result is run. */
  public static Runnable use(List<String> packages) {
    List<String> chosen = packages.stream().map(name -> name + ".").toList();
    String organisation = packages.isEmpty() ? callersOrganisation() : "";
    CHOSEN.addAll(chosen);
    ApplicationCode.add(organisation);
    KNOWN.clear();
    AtomicBoolean inUse = new AtomicBoolean(true);
    return () -> {
      if (inUse.getAndSet(false)) {
        chosen.forEach(CHOSEN::remove);
        ApplicationCode.remove(organisation);
        KNOWN.clear();
      }
    };
  }

  public static boolean contains(Class<?> type) {
    Boolean known = KNOWN.get(type.getName());
    return known != null ? known : remember(type.getName(), type);
  }

  public static boolean contains(String type) {
    Boolean known = KNOWN.get(type);
    return known != null ? known : remember(type, load(type));
  }

  private static boolean remember(String name, @Nullable Class<?> type) {
    boolean own =
        !AMBIT.matcher(name).matches()
            && !GENERATED.matcher(name).find()
            && (CHOSEN.isEmpty()
                ? ApplicationCode.wasAdded(name) || (type != null && ApplicationCode.contains(type))
                : CHOSEN.stream().anyMatch(name::startsWith));
    if (type != null && KNOWN.size() < MOST) {
      KNOWN.put(name, own);
    }
    return own;
  }

  /** Returns null if the calling thread's loader does not have it. */
  private static @Nullable Class<?> load(String type) {
    try {
      return Class.forName(
          type,
          false,
          Objects.requireNonNullElse(
              Thread.currentThread().getContextClassLoader(), OwnCode.class.getClassLoader()));
    } catch (ClassNotFoundException | LinkageError absent) {
      return null;
    }
  }

  /** The starter tells {@link ApplicationCode} of the application's packages instead. */
  private static String callersOrganisation() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .map(StackWalker.StackFrame::getClassName)
                    .dropWhile(name -> name.startsWith("dev.ambit.toolbar."))
                    .limit(1)
                    .filter(name -> !AMBIT.matcher(name).matches())
                    .map(ApplicationCode::organisationOf)
                    .findFirst()
                    .orElse(""));
  }
}
