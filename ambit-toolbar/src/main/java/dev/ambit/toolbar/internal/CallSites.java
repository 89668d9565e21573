package dev.ambit.toolbar.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds the application's own lines in a stack. */
public final class CallSites {
  private static final List<String> LIBRARIES =
      List.of(
          "java.",
          "javax.",
          "jdk.",
          "sun.",
          "com.sun.",
          "jakarta.",
          "kotlin",
          "org.apache.",
          "org.eclipse.jetty.",
          "org.springframework.",
          "org.hibernate.",
          "org.jooq.",
          "org.jdbi.",
          "net.ttddyy.",
          "com.zaxxer.",
          "reactor.");

  private static final Pattern AMBIT =
      Pattern.compile(
          "dev\\.ambit\\.((boundary|concurrent|inject|internal|lazy|lifespan|local|proxy|registry|scope|servlet|spi|spring|toolbar)\\..*|[A-Z].*)");

  private static final ClassValue<Boolean> IS_APPLICATION =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return isApplication(type.getName());
        }
      };

  private static final StackWalker WALKER =
      StackWalker.getInstance(Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE), 16);

  private CallSites() {}

  /** Returns the innermost {@code count} of the application's lines on this thread's stack. */
  public static String here(int count) {
    return WALKER.walk(
        frames ->
            frames
                .filter(frame -> IS_APPLICATION.get(frame.getDeclaringClass()))
                .limit(count)
                .map(frame -> format(frame.toStackTraceElement()))
                .collect(Collectors.joining("\n")));
  }

  public static Optional<StackTraceElement> innermost(Throwable stack) {
    return Arrays.stream(stack.getStackTrace())
        .filter(frame -> isApplication(frame.getClassName()))
        .findFirst();
  }

  public static String format(StackTraceElement frame) {
    String type = frame.getClassName();
    return type.substring(type.lastIndexOf('.') + 1)
        + "."
        + frame.getMethodName()
        + "("
        + frame.getFileName()
        + ":"
        + frame.getLineNumber()
        + ")";
  }

  private static boolean isApplication(String type) {
    return LIBRARIES.stream().noneMatch(type::startsWith)
        && !AMBIT.matcher(type).matches()
        && !type.contains("$AmbitProxy$");
  }
}
