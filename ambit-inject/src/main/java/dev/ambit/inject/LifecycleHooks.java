package dev.ambit.inject;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What is done to an instance once it is made, and when its scope closes. With no hook for that,
 * the scope closes it if it can.
 */
record LifecycleHooks(Consumer<Object> created, @Nullable Consumer<Object> closed) {
  static final LifecycleHooks NONE = new LifecycleHooks(instance -> {}, instance -> {});

  /** The hooks that the instance's own class declares. */
  static final LifecycleHooks DECLARED =
      new LifecycleHooks(LifecycleHooks::postConstruct, LifecycleHooks::cleanUp);

  /** Values are JDK types, so that a JDK class used as a component pins nothing of Ambit's. */
  private static final class Marked extends ClassValue<List<Method>> {
    private final String annotation;

    Marked(String annotation) {
      this.annotation = annotation;
    }

    @Override
    protected List<Method> computeValue(Class<?> type) {
      List<Method> methods = Reflection.methods(type, "jakarta.annotation." + annotation);
      for (Method method : methods) {
        if (method.getParameterCount() > 0) {
          throw new MalformedComponentException(
              "has parameters on the @"
                  + annotation
                  + " method "
                  + method.getName()
                  + "().\nInject them into the constructor.");
        }
        Reflection.opened(method);
      }
      return methods;
    }
  }

  // Matched by name, so that only those who use the annotations need their jar.
  private static final Marked POST_CONSTRUCT = new Marked("PostConstruct");
  private static final Marked PRE_DESTROY = new Marked("PreDestroy");

  /** Returns the hooks of instances of exactly {@code type}. */
  static LifecycleHooks of(Class<?> type) {
    List<Method> created = POST_CONSTRUCT.get(type);
    return new LifecycleHooks(
        instance -> invoke(created, instance),
        PRE_DESTROY.get(type).isEmpty() ? null : LifecycleHooks::cleanUp);
  }

  /** Cleans up an instance that no scope has. */
  void discard(Object instance) {
    Objects.requireNonNullElse(closed, (Consumer<Object>) LifecycleHooks::cleanUp).accept(instance);
  }

  private static void postConstruct(Object instance) {
    invoke(POST_CONSTRUCT.get(instance.getClass()), instance);
  }

  private static void cleanUp(Object instance) {
    List<Method> hooks = PRE_DESTROY.get(instance.getClass());
    boolean closes =
        hooks.isEmpty() || hooks.stream().noneMatch(hook -> hook.getName().equals("close"));
    try (AutoCloseable last =
        closes && instance instanceof AutoCloseable closeable ? closeable : null) {
      invoke(hooks, instance);
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new IllegalStateException("close() threw " + e, e);
    }
  }

  private static void invoke(List<Method> hooks, Object instance) {
    for (int i = 0; i < hooks.size(); i++) {
      Method hook = hooks.get(i);
      Reflection.call(hook, () -> hook.invoke(instance));
    }
  }
}
