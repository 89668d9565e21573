package dev.ambit.agent.library.coroutines;

import static java.util.Objects.requireNonNull;

import dev.ambit.agent.runtime.Engines;
import dev.ambit.agent.runtime.Installation;
import dev.ambit.agent.runtime.Reflection;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what a coroutine's own elements, such as an MDCContext, have put on the thread. They are
 * applied before it resumes, so entering a context would hide that; they are applied again inside.
 */
final class ContextElements implements Runnable {
  private static final String AMBITS = "dev.ambit.kotlin.StrandElement";

  /** An element's methods to update the thread and to restore it, if it has them. */
  private static final ClassValue<Method[]> METHODS =
      new ClassValue<>() {
        @Override
        protected Method[] computeValue(Class<?> element) {
          try {
            Class<?> type =
                Class.forName(
                    "kotlinx.coroutines.ThreadContextElement", false, element.getClassLoader());
            Class<?> context =
                Class.forName(
                    "kotlin.coroutines.CoroutineContext", false, element.getClassLoader());
            return type.isAssignableFrom(element)
                ? new Method[] {
                  type.getMethod("updateThreadContext", context),
                  type.getMethod("restoreThreadContext", context, Object.class)
                }
                : new Method[0];
          } catch (ReflectiveOperationException notOne) {
            return new Method[0];
          }
        }
      };

  private final Object context;
  private final Object element;
  private final @Nullable Object earlier;
  private final @Nullable Runnable outer;

  private ContextElements(Object context, Object element, @Nullable Runnable outer) {
    this.context = context;
    this.element = element;
    this.outer = outer;
    earlier = invoke(METHODS.get(element.getClass())[0], context);
  }

  /**
   * Enters {@code captured}, unless the coroutine has a strand of Ambit's, which keeps its writes
   * too.
   */
  static @Nullable Runnable enter(@Nullable Object context, Object captured) {
    Deque<Object> elements = new ArrayDeque<>(2);
    for (Object rest = context;
        rest != null;
        rest = isCombined(rest) ? Reflection.read(rest, "left") : null) {
      Object element = isCombined(rest) ? requireNonNull(Reflection.read(rest, "element")) : rest;
      if (element.getClass().getName().equals(AMBITS)) {
        return null;
      }
      if (METHODS.get(element.getClass()).length > 0) {
        elements.push(element);
      }
    }
    Runnable leaving = Engines.enter(captured);
    try {
      for (Object element : elements) {
        leaving = new ContextElements(requireNonNull(context), element, leaving);
      }
    } catch (RuntimeException | Error failure) {
      Installation.leave(leaving);
      throw failure;
    }
    return leaving;
  }

  @Override
  public void run() {
    try {
      invoke(METHODS.get(element.getClass())[1], context, earlier);
    } finally {
      Installation.leave(outer);
    }
  }

  private static boolean isCombined(Object context) {
    return context.getClass().getName().equals("kotlin.coroutines.CombinedContext");
  }

  private @Nullable Object invoke(Method method, @Nullable Object... arguments) {
    try {
      return method.invoke(element, arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          element.getClass().getName() + " failed in " + method.getName(), e);
    }
  }
}
