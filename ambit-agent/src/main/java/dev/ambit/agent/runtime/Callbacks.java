package dev.ambit.agent.runtime;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Binds a library's callback to a context, with a proxy that has all its public interfaces. */
public final class Callbacks {
  private static final ClassValue<Class<?>[]> INTERFACES =
      new ClassValue<>() {
        @Override
        protected Class<?>[] computeValue(Class<?> type) {
          Set<Class<?>> found = new LinkedHashSet<>();
          addInterfacesOf(type, found);
          return found.toArray(new Class<?>[0]);
        }
      };

  private Callbacks() {}

  /** Returns a callback that runs in the calling thread's context, which may be the empty one. */
  public static @Nullable Object bind(@Nullable Object callback) {
    return callback == null || !Engines.inUse()
        ? callback
        : bind(callback, Engines.capture(), null);
  }

  /** Like {@link #bind(Object)}, but leaves alone one that a library adds for its own purposes. */
  public static @Nullable Object bindIfApplications(@Nullable Object callback) {
    return callback != null && Engines.inUse() && isApplications(callback)
        ? bind(callback)
        : callback;
  }

  /** Tells whether a callback is the application's, or a wrapper around one of those. */
  public static boolean isApplications(Object callback) {
    Origin origin = CodeOrigins.of(callback.getClass());
    return origin.worksForItsCaller()
        || (origin != Origin.SHARED && Inference.inUse.wrapsCallback(callback));
  }

  /** Returns what a proxy from here stands for, or else its argument. */
  public static Object unbound(Object callback) {
    return callback instanceof Proxy
            && Proxy.isProxyClass(callback.getClass())
            && Proxy.getInvocationHandler(callback) instanceof Bound bound
        ? bound.callback
        : callback;
  }

  /**
   * Returns a callback that runs in {@code captured}.
   *
   * @param maker the name of a method whose result is a callback too, if any
   */
  public static Object bind(Object callback, Object captured, @Nullable String maker) {
    return bind(callback, new Bound(callback, captured, maker));
  }

  static Object bind(Object callback, Bound handler) {
    Class<?> type = callback.getClass();
    if (isBound(callback)) {
      return callback;
    }
    if (Arrays.equals(INTERFACES.get(type), new Class<?>[] {Runnable.class})) {
      return new BoundTask((Runnable) callback, handler.captured);
    }
    try {
      return Proxy.newProxyInstance(type.getClassLoader(), INTERFACES.get(type), handler);
    } catch (IllegalArgumentException interfacesClash) {
      return callback;
    }
  }

  /** Tells whether an item is code to run, rather than data. */
  public static boolean isATask(@Nullable Object item) {
    return item instanceof Runnable
        || item instanceof Callable<?>
        || (item != null && item.getClass().isHidden());
  }

  static boolean isBound(Object callback) {
    return callback instanceof BoundTask
        || (callback instanceof Proxy
            && Proxy.isProxyClass(callback.getClass())
            && Proxy.getInvocationHandler(callback) instanceof Bound);
  }

  private static void addInterfacesOf(@Nullable Class<?> type, Set<Class<?>> found) {
    if (type == null) {
      return;
    }
    if (type.isInterface()
        && Modifier.isPublic(type.getModifiers())
        && !type.isSealed()
        && !(CodeOrigins.isJdks(type) && !type.getModule().isExported(type.getPackageName()))) {
      found.add(type);
    }
    for (Class<?> implemented : type.getInterfaces()) {
      addInterfacesOf(implemented, found);
    }
    addInterfacesOf(type.getSuperclass(), found);
  }

  /** Unlike a proxy, it lets an undeclared exception through as it is. */
  private static final class BoundTask implements Runnable {
    private final Runnable task;
    private final Object captured;

    BoundTask(Runnable task, Object captured) {
      this.task = task;
      this.captured = captured;
    }

    @Override
    public void run() {
      Engines.run(captured, task);
    }

    @Override
    public String toString() {
      return task.toString();
    }
  }

  static class Bound implements InvocationHandler {
    final Object callback;
    final Object captured;
    private final @Nullable String maker;

    Bound(Object callback, Object captured, @Nullable String maker) {
      this.callback = callback;
      this.captured = captured;
      this.maker = maker;
    }

    @Override
    public @Nullable Object invoke(Object self, Method method, Object @Nullable [] arguments)
        throws Throwable {
      if (method.getDeclaringClass() == Object.class) {
        return arguments != null && arguments[0] != null
            ? (Object) callback.equals(unbound(arguments[0]))
            : call(method, arguments);
      }
      Object owner = captured;
      if (arguments != null && method.getName().equals("onNext") && isATask(arguments[0])) {
        // The source is a queue of work, so the item is its emitter's. Past another queue that is
        // not known.
        if (!Inference.inUse.reachesQueue(callback, true)) {
          return call(method, arguments);
        }
        owner = Engines.NOTHING;
      }
      Engines.PerEngine entered = Engines.enter(owner);
      try {
        Object result = call(method, arguments);
        return result != null && method.getName().equals(maker)
            ? bind(result, captured, null)
            : result;
      } finally {
        Engines.leave(entered);
      }
    }

    @SuppressWarnings("deprecation") // canAccess costs as much as the call
    final @Nullable Object call(Method method, Object @Nullable [] arguments) throws Throwable {
      if (!method.isAccessible()) {
        method.setAccessible(true);
      }
      try {
        return method.invoke(callback, arguments);
      } catch (InvocationTargetException e) {
        throw requireNonNull(e.getCause());
      }
    }
  }
}
