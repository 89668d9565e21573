package dev.ambit.toolbar.internal.recording;

import dev.ambit.Context;
import dev.ambit.spi.internal.Captures;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** A binding, an unbinding or the end of a frame, with the context as it was just before. */
record ContextChange(
    Thread thread, List<StackWalker.StackFrame> stack, Context before, boolean binds) {
  private static final int FRAMES = 32;
  private static final StackWalker WALKER =
      StackWalker.getInstance(
          Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE, StackWalker.Option.SHOW_REFLECT_FRAMES),
          FRAMES + 2);

  /** How a change stands to an exception. */
  enum Relation {
    UNRELATED,
    /** Made by a catch or finally block, or by closing a resource, as the exception passed. */
    AFTER,
    /** The same, but inside a {@code run} that the block began, so its context says nothing. */
    AFTER_AND_INSIDE
  }

  static ContextChange now(boolean binds) {
    return new ContextChange(
        Thread.currentThread(),
        WALKER.walk(frames -> frames.limit(FRAMES).toList()),
        Captures.bindings(),
        binds);
  }

  /** Tells whether both bind at one place, as the attempts of a retry do. */
  boolean repeats(ContextChange other) {
    return binds
        && other.binds
        && stack.size() == other.stack.size()
        && IntStream.range(0, stack.size())
            .allMatch(
                i ->
                    stack.get(i).getDeclaringClass() == other.stack.get(i).getDeclaringClass()
                        && stack.get(i).getByteCodeIndex()
                            == other.stack.get(i).getByteCodeIndex());
  }

  Relation to(Throwable failure, StackTraceElement[] thrownFrom) {
    boolean inside = false;
    for (int own = 1; own < stack.size(); own++) {
      StackWalker.StackFrame frame = stack.get(own);
      for (int its = 0; its < thrownFrom.length; its++) {
        if (sameMethod(frame, thrownFrom[its])
            && sameCallers(own + 1, thrownFrom, its + 1)
            && Handlers.isHandling(
                frame,
                stack.get(own - 1).getMethodName(),
                failure,
                thrownFrom[its].getLineNumber(),
                its == 0 ? "" : thrownFrom[its - 1].getMethodName())) {
          return inside ? Relation.AFTER_AND_INSIDE : Relation.AFTER;
        }
      }
      inside |=
          frame.getClassName().startsWith("dev.ambit.")
              && frame.getMethodName().startsWith("within");
    }
    return Relation.UNRELATED;
  }

  private boolean sameCallers(int own, StackTraceElement[] thrownFrom, int its) {
    for (int i = 0; own + i < stack.size() && its + i < thrownFrom.length; i++) {
      StackWalker.StackFrame frame = stack.get(own + i);
      if (!sameMethod(frame, thrownFrom[its + i])
          || frame.getLineNumber() != thrownFrom[its + i].getLineNumber()) {
        return false;
      }
    }
    return true;
  }

  private static boolean sameMethod(StackWalker.StackFrame frame, StackTraceElement other) {
    return frame.getClassName().equals(other.getClassName())
        && frame.getMethodName().equals(other.getMethodName());
  }
}
