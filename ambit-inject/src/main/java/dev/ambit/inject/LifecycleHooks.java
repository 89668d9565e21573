package dev.ambit.inject;

import dev.ambit.Context;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What is done to an instance once it is made, and when its scope closes. Null means that it needs
 * nothing then.
 */
record LifecycleHooks(Consumer<Object> created, @Nullable Consumer<Object> closed) {
  private static final Consumer<Object> CLEAN_UP = LifecycleHooks::cleanUp;
  static final LifecycleHooks NONE = new LifecycleHooks(instance -> {}, instance -> {});

  /** The hooks that the instance's own class declares. */
  static final LifecycleHooks DECLARED =
      new LifecycleHooks(LifecycleHooks::postConstruct, CLEAN_UP);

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
        PRE_DESTROY.get(type).isEmpty() && !AutoCloseable.class.isAssignableFrom(type)
            ? null
            : CLEAN_UP);
  }

  /**
   * Runs a step of making an instance. If that fails no scope will ever have it, so what its
   * constructor opened is closed here.
   */
  void discardIfFailing(Object instance, Runnable step) {
    try {
      step.run();
    } catch (Throwable failure) {
      try {
        Context.capture().run(() -> close(instance));
      } catch (RuntimeException closing) {
        failure.addSuppressed(closing);
      }
      throw failure;
    }
  }

  void close(Object instance) {
    Consumer<Object> own = closed == null ? CLEAN_UP : closed;
    AsyncCleanups.run(
        instance,
        own == CLEAN_UP
            && PRE_DESTROY.get(instance.getClass()).stream()
                .anyMatch(hook -> CompletionStage.class.isAssignableFrom(hook.getReturnType())),
        () -> own.accept(instance));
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
      for (Method hook : hooks) {
        if (Reflection.call(hook, () -> hook.invoke(instance))
            instanceof CompletionStage<?> stage) {
          AsyncCleanups.await(hook, stage);
        }
      }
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
