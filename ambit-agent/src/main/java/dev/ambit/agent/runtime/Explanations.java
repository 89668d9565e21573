package dev.ambit.agent.runtime;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * With the option {@code explain}, says once for each place that hands work over who got that work,
 * and by which rule.
 */
public final class Explanations {
  private static final int MOST = 10_000;
  private static final Set<String> GIVEN = ConcurrentHashMap.newKeySet();
  private static volatile boolean on;

  private Explanations() {}

  static void turnOn() {
    on = true;
  }

  public static boolean areOn() {
    return on;
  }

  /** Explains a task or a callback that the calling thread is handing over. */
  public static void give(Object work, boolean carried, String why) {
    String place = "an unknown place";
    boolean inALibrary = false;
    for (StackWalker.StackFrame frame : Frames.ofThisThread()) {
      Origin origin = CodeOrigins.of(frame.getDeclaringClass());
      boolean own = origin == Origin.APPLICATION || origin == Origin.SIBLING;
      if (own || (!inALibrary && origin != Origin.PASSES)) {
        place = frame.toStackTraceElement().toString();
        inALibrary = true;
      }
      if (own && !ExecutorClasses.isOrIsIn(frame.getDeclaringClass())) {
        break;
      }
    }
    String outcome = (carried ? " gets its caller's context: " : " gets no context: ") + why + ".";
    if (GIVEN.size() < MOST && GIVEN.add(place + outcome)) {
      System.err.println("[ambit-agent] At " + place + ", " + TaskCode.of(work) + outcome);
    }
  }

  private static final class Frames
      implements Function<Stream<StackWalker.StackFrame>, List<StackWalker.StackFrame>> {
    static List<StackWalker.StackFrame> ofThisThread() {
      return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE).walk(new Frames());
    }

    @Override
    public List<StackWalker.StackFrame> apply(Stream<StackWalker.StackFrame> stack) {
      return stack.toList();
    }
  }
}
