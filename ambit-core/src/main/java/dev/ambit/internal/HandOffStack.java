package dev.ambit.internal;

import dev.ambit.common.internal.ApplicationCode;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The stack of one capture. It is walked at most once, however many bridges want it. */
public final class HandOffStack {
  /** How far a bridge need look. */
  public static final int FURTHEST = 48;

  private static final StackWalker WALKER =
      StackWalker.getInstance(Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE), 32);

  /** Implemented by a bridge that notes where work is handed over. */
  public interface Reader {
    /** Called in place of the bridge's own capture, for {@link CaptureReason#HOP}. */
    @Nullable Object capture(HandOffStack stack);
  }

  private final @Nullable Method target;
  private @Nullable List<StackWalker.StackFrame> frames;

  public HandOffStack() {
    this(null);
  }

  /**
   * @param target the method that the work will run, if that is known
   */
  public HandOffStack(@Nullable Method target) {
    this.target = target;
  }

  /**
   * Returns the method that the work will run, if that is known. It then names the hand-off, and
   * the stack need not be walked.
   */
  public @Nullable Method target() {
    return target;
  }

  /** Returns the frames, innermost first, as far as the application's own line if that is near. */
  public List<StackWalker.StackFrame> frames() {
    if (frames == null) {
      frames = WALKER.walk(HandOffStack::read);
    }
    return frames;
  }

  /** Tells whether a frame is a line that the application's authors wrote. */
  public static boolean isOwnLine(StackWalker.StackFrame frame) {
    Class<?> type = frame.getDeclaringClass();
    return !isPlumbing(type) && ApplicationCode.contains(type) && !type.getName().contains("$$");
  }

  /** Tells whether a class is the JDK's or the engine's. */
  public static boolean isPlumbing(Class<?> type) {
    return type.getClassLoader() == null
        || type.getProtectionDomain() == HandOffStack.class.getProtectionDomain();
  }

  private static List<StackWalker.StackFrame> read(Stream<StackWalker.StackFrame> stack) {
    List<StackWalker.StackFrame> read = new ArrayList<>(32);
    for (Iterator<StackWalker.StackFrame> all = stack.iterator();
        read.size() < FURTHEST && all.hasNext(); ) {
      StackWalker.StackFrame frame = all.next();
      read.add(frame);
      if (isOwnLine(frame)) {
        break;
      }
    }
    return read;
  }
}
