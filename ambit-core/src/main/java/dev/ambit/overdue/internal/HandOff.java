package dev.ambit.overdue.internal;

import dev.ambit.internal.HandOffStack;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a request's context was captured, and on which thread.
 *
 * @param place a frame of the stack, or the method that was called
 */
record HandOff(WorkMark mark, @Nullable Object place, String thread) {
  /** Keeps the application's line if one is near, or else the nearest library's. */
  static HandOff here(WorkMark mark, HandOffStack stack) {
    if (stack.target() != null) {
      return new HandOff(mark, stack.target(), Thread.currentThread().getName());
    }
    List<StackWalker.StackFrame> frames = stack.frames();
    StackWalker.StackFrame last = frames.get(frames.size() - 1);
    return new HandOff(
        mark,
        HandOffStack.isOwnLine(last)
            ? last
            : frames.stream().filter(HandOff::isALibrarys).findFirst().orElse(null),
        Thread.currentThread().getName());
  }

  private static boolean isALibrarys(StackWalker.StackFrame frame) {
    return !HandOffStack.isPlumbing(frame.getDeclaringClass())
        && !frame.getClassName().startsWith("dev.ambit.");
  }

  String site() {
    return place instanceof StackWalker.StackFrame frame
        ? frame.toStackTraceElement().toString()
        : place instanceof Method called
            ? "a call of " + called.getDeclaringClass().getName() + "." + called.getName()
            : "an unknown place";
  }

  String describe(Thread carrier, long age) {
    return ("%s still carries the request '%s', which ended %d s ago. It was handed that context at %s, on the thread '%s'."
            + " If it serves other requests too, they are seeing this one's values. Start it inside Context.empty().run(...), and wrap each piece of its work with Context.capture().wrap(...)."
            + " If it is only slow, raise ambit.report-after.")
        .formatted(
            carrier.getName().isEmpty() ? carrier : "The thread '" + carrier.getName() + "'",
            mark.label,
            age / 1_000_000_000,
            site(),
            thread)
        .replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
  }
}
