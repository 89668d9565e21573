package dev.ambit.overdue.internal;

import dev.ambit.internal.ApplicationCode;
import java.util.Iterator;
import java.util.stream.Stream;

/** Where a request's context was captured, and on which thread. */
record HandOff(WorkMark mark, String site, String thread) {
  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
  private static final int FURTHEST = 40;

  static HandOff here(WorkMark mark) {
    return new HandOff(mark, STACK.walk(HandOff::siteIn), Thread.currentThread().getName());
  }

  /** The application's line if one is near, or else the nearest library's. */
  private static String siteIn(Stream<StackWalker.StackFrame> stack) {
    StackWalker.StackFrame library = null;
    for (Iterator<StackWalker.StackFrame> frames = stack.limit(FURTHEST).iterator();
        frames.hasNext(); ) {
      StackWalker.StackFrame frame = frames.next();
      Class<?> type = frame.getDeclaringClass();
      if (type.getClassLoader() == null
          || type.getProtectionDomain() == HandOff.class.getProtectionDomain()) {
        continue;
      }
      if (ApplicationCode.contains(type) && !type.getName().contains("$$")) {
        return frame.toStackTraceElement().toString();
      }
      library = library == null && !type.getName().startsWith("dev.ambit.") ? frame : library;
    }
    return library == null ? "an unknown place" : library.toStackTraceElement().toString();
  }

  String describe(Thread carrier, long age) {
    return ("%s still carries the request '%s', which ended %d s ago. It was handed that context at %s, on the thread '%s'."
            + " If it serves other requests too, they are seeing this one's values. Start it inside Context.empty().run(...), and wrap each piece of its work with Context.capture().wrap(...)."
            + " If it is only slow, raise ambit.report-after.")
        .formatted(
            carrier.getName().isEmpty() ? carrier : "The thread '" + carrier.getName() + "'",
            mark.label,
            age / 1_000_000_000,
            site,
            thread)
        .replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
  }
}
