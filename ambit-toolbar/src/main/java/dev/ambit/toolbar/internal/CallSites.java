package dev.ambit.toolbar.internal;

import dev.ambit.internal.HandOffStack;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the application's own lines in a stack, and remembers which file each is in. */
public final class CallSites {
  private static final int MOST = 10_000;
  private static final int BETWEEN_OWN_LINES = 8;
  private static final StackWalker WALKER =
      StackWalker.getInstance(Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE), 16);
  private static final Pattern LAMBDA = Pattern.compile("lambda\\$(\\w+)\\$.*|(\\w+)\\$lambda.*");

  private record Site(String text, String file) {}

  /** By their text, which recordings thereby share. */
  private static final Map<String, Site> SITES = new ConcurrentHashMap<>();

  private CallSites() {}

  /** Returns the innermost {@code count} of the application's lines on this thread's stack. */
  public static String here(int count) {
    return WALKER.walk(
        stack -> {
          List<String> sites = new ArrayList<>(count);
          // Past the application's outermost line lie a hundred frames of the server's.
          int left = Integer.MAX_VALUE;
          for (Iterator<StackWalker.StackFrame> frames = stack.iterator();
              sites.size() < count && left-- > 0 && frames.hasNext(); ) {
            StackWalker.StackFrame frame = frames.next();
            if (OwnCode.contains(frame.getDeclaringClass())) {
              sites.add(format(frame.toStackTraceElement()));
              left = BETWEEN_OWN_LINES;
            }
          }
          return sites.size() == 1 ? sites.get(0) : String.join("\n", sites);
        });
  }

  /**
   * Names the method that is handing work over: an async method that was called through its proxy,
   * or else the caller's.
   */
  public static String handingOver(HandOffStack stack) {
    Method target = stack.target();
    if (target != null) {
      return methodOf(target.getDeclaringClass().getName(), target.getName());
    }
    List<StackWalker.StackFrame> near = stack.frames();
    String method = firstOwn(near.iterator());
    // That stack may end at a line which the chosen packages leave out.
    return method.isEmpty() && near.size() < HandOffStack.FURTHEST
        ? WALKER.walk(frames -> firstOwn(frames.limit(HandOffStack.FURTHEST).iterator()))
        : method;
  }

  private static String firstOwn(Iterator<StackWalker.StackFrame> frames) {
    while (frames.hasNext()) {
      StackWalker.StackFrame frame = frames.next();
      if (OwnCode.contains(frame.getDeclaringClass()) || isProxyOfOwn(frame.getDeclaringClass())) {
        return methodOf(frame.getClassName(), frame.getMethodName());
      }
    }
    return "";
  }

  /** Names the outermost of the application's methods in a stack. */
  public static Optional<String> outermostMethod(StackTraceElement[] stack) {
    return Arrays.stream(stack)
        .filter(frame -> OwnCode.contains(frame.getClassName()))
        .reduce((inner, outer) -> outer)
        .map(frame -> methodOf(frame.getClassName(), frame.getMethodName()));
  }

  public static Optional<StackTraceElement> innermost(Throwable stack) {
    return innermost(stack.getStackTrace());
  }

  public static Optional<StackTraceElement> innermost(StackTraceElement[] stack) {
    return Arrays.stream(stack).filter(frame -> OwnCode.contains(frame.getClassName())).findFirst();
  }

  public static String format(StackTraceElement frame) {
    String type = frame.getClassName();
    int simple = type.lastIndexOf('.') + 1;
    String text =
        type.substring(simple)
            + "."
            + frame.getMethodName()
            + "("
            + frame.getFileName()
            + ":"
            + frame.getLineNumber()
            + ")";
    Site known = SITES.get(text);
    if (known == null && SITES.size() < MOST) {
      SITES.put(
          text, new Site(text, type.substring(0, simple).replace('.', '/') + frame.getFileName()));
    }
    return known == null ? text : known.text;
  }

  /** Returns the file of a site that {@link #format} made, below its source folder. */
  public static Optional<String> fileOf(String site) {
    return Optional.ofNullable(SITES.get(site)).map(Site::file);
  }

  private static boolean isProxyOfOwn(Class<?> type) {
    return type.getName().contains("$$")
        && type.getSuperclass() != null
        && OwnCode.contains(type.getSuperclass());
  }

  public static String methodOf(String type, String method) {
    int generated = type.indexOf("$$");
    Matcher lambda = method.indexOf('$') < 0 ? null : LAMBDA.matcher(method);
    return type.substring(type.lastIndexOf('.') + 1, generated < 0 ? type.length() : generated)
        + "."
        + (lambda != null && lambda.matches()
            ? Objects.requireNonNullElse(lambda.group(1), lambda.group(2))
            : method);
  }
}
