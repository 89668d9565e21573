package dev.ambit.agent.audit;

import dev.ambit.agent.runtime.CodeOrigins;
import dev.ambit.agent.runtime.Origin;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** The code that has called a hook, past the JDK's and the holder's own. */
final class Caller {
  private static final StackWalker STACK =
      StackWalker.getInstance(
          Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE, StackWalker.Option.SHOW_HIDDEN_FRAMES));
  private static final int FURTHEST = 64;
  private static final int PAST_AN_ACCESSOR = 8;
  private static final List<String> HOLDERS =
      List.of(
          "ch.qos.logback.",
          "dev.ambit.ContextVar",
          "kotlin.",
          "org.apache.commons.logging.",
          "org.apache.logging.",
          "org.slf4j.",
          "org.springframework.context.i18n.",
          "org.springframework.security.core.context.",
          "org.springframework.web.context.request.RequestContextHolder");

  enum Whose {
    APPLICATION,
    AMBIT,
    LIBRARY
  }

  final Whose whose;
  private final StackWalker.@Nullable StackFrame frame;

  /** The line that called that one, if that is only an accessor beside the field. */
  private final StackWalker.@Nullable StackFrame outer;

  private Caller(
      Whose whose, StackWalker.@Nullable StackFrame frame, StackWalker.@Nullable StackFrame outer) {
    this.whose = whose;
    this.frame = frame;
    this.outer = outer;
  }

  /** Returns the code that is reading or writing {@code place}. */
  static Caller using(Watched place) {
    return STACK.walk(
        stack -> {
          for (Iterator<StackWalker.StackFrame> frames = stack.limit(FURTHEST).iterator();
              frames.hasNext(); ) {
            StackWalker.StackFrame frame = frames.next();
            Class<?> type = frame.getDeclaringClass();
            String name = type.getName();
            if (name.endsWith("Ambit$CarriedState")) {
              return new Caller(Whose.AMBIT, frame, null);
            }
            if (CodeOrigins.isJdks(type)
                || ThreadLocal.class.isAssignableFrom(type)
                || isHolder(name)) {
              continue;
            }
            boolean declares = place.isDeclaredIn(type) || place.isDeclaredIn(type.getNestHost());
            return declares || isApplications(type)
                ? new Caller(
                    Whose.APPLICATION,
                    frame,
                    declares ? next(frames, PAST_AN_ACCESSOR, type) : null)
                : new Caller(
                    name.startsWith("dev.ambit.") ? Whose.AMBIT : Whose.LIBRARY, frame, null);
          }
          return new Caller(Whose.LIBRARY, null, null);
        });
  }

  /** Returns the application's nearest line, if it has one near. */
  static @Nullable String handingOver() {
    StackWalker.StackFrame frame =
        STACK.walk(stack -> next(stack.iterator(), FURTHEST, Object.class));
    return frame == null ? null : lineOf(frame);
  }

  /**
   * Tells whether the thread that is being started is for one piece of work. A pool's or a
   * library's may serve anybody.
   */
  static boolean startsAThreadForItself() {
    return STACK.walk(
        stack ->
            stack
                .limit(FURTHEST)
                .map(StackWalker.StackFrame::getDeclaringClass)
                .filter(
                    type ->
                        !CodeOrigins.isJdks(type)
                            || type == ThreadPoolExecutor.class
                            || type == ForkJoinPool.class
                            || type == java.util.Timer.class
                            || type.getName().endsWith("ThreadPerTaskExecutor"))
                .filter(type -> !type.getName().startsWith("kotlin."))
                .findFirst()
                .filter(
                    type ->
                        isApplications(type)
                            || type.getName().endsWith("ThreadPerTaskExecutor")
                            || type.getName().endsWith("SimpleAsyncTaskExecutor"))
                .isPresent());
  }

  /** Tells whether its method has no parameter, and so nothing to learn a request's value from. */
  boolean takesNothing() {
    return frame != null && frame.getDescriptor().startsWith("()");
  }

  String line() {
    return frame == null
        ? "an unknown line"
        : lineOf(frame) + (outer == null ? "" : ", from " + lineOf(outer));
  }

  private static StackWalker.@Nullable StackFrame next(
      Iterator<StackWalker.StackFrame> frames, int within, Class<?> besides) {
    for (int left = within; left > 0 && frames.hasNext(); left--) {
      StackWalker.StackFrame frame = frames.next();
      Class<?> type = frame.getDeclaringClass();
      if (type != besides && !type.getName().contains("$$") && isApplications(type)) {
        return frame;
      }
    }
    return null;
  }

  private static boolean isHolder(String name) {
    for (String holder : HOLDERS) {
      if (name.startsWith(holder)) {
        return true;
      }
    }
    return false;
  }

  static boolean isApplications(Class<?> type) {
    Origin origin = CodeOrigins.of(type);
    return origin == Origin.APPLICATION || origin == Origin.SIBLING;
  }

  private static String lineOf(StackWalker.StackFrame frame) {
    String type = frame.getClassName();
    return type.contains("$$Lambda")
        ? "a method reference in " + type.substring(0, type.indexOf("$$Lambda"))
        : type
            + "."
            + frame.getMethodName()
            + "("
            + frame.getFileName()
            + ":"
            + frame.getLineNumber()
            + ")";
  }
}
