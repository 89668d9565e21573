package dev.ambit.agent.runtime;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * Knows whose a Reactor pipeline is. A source is often subscribed to on a thread that works for
 * somebody else, so the owner is noted once, at the pipeline's end, in the context that Reactor
 * shows to each of its operators.
 */
public final class Pipelines {
  private static final Object KEY = "dev.ambit.agent";
  private static final Object AMBIT_REACTORS_KEY = "dev.ambit";
  private static final Object A_LIBRARY = new Object();

  /** For a subscriber's class: currentContext, and that context's getOrDefault and put. */
  private static final ClassValue<Method[]> METHODS =
      new ClassValue<>() {
        @Override
        protected Method[] computeValue(Class<?> subscriber) {
          try {
            Class<?> core =
                Class.forName("reactor.core.CoreSubscriber", false, subscriber.getClassLoader());
            Class<?> context = core.getMethod("currentContext").getReturnType();
            return !core.isAssignableFrom(subscriber)
                ? new Method[0]
                : new Method[] {
                  core.getMethod("currentContext"),
                  context.getMethod("getOrDefault", Object.class, Object.class),
                  context.getMethod("put", Object.class, Object.class)
                };
          } catch (ReflectiveOperationException notReactors) {
            return new Method[0];
          }
        }
      };

  private Pipelines() {}

  /**
   * Returns what is to subscribe in place of {@code subscriber}, if that is the end of a pipeline.
   */
  public static Object owned(Object subscriber) {
    Method[] methods = METHODS.get(subscriber.getClass());
    if (methods.length == 0 || noted(subscriber) != null) {
      return subscriber;
    }
    Object now = Engines.capture();
    Object owner = Ownership.contextOfCall(now);
    if (Explanations.areOn() && now != Engines.NOTHING) {
      Explanations.give(
          subscriber,
          owner == now,
          "a pipeline belongs to the application's code that subscribes to it");
    }
    Object note = owner == now ? now : A_LIBRARY;
    return Callbacks.bind(
        subscriber,
        new Callbacks.Bound(subscriber, owner, null) {
          /** The subscriber's own context, and the same with the note. */
          private volatile Object[] latest = new Object[2];

          @Override
          public @Nullable Object invoke(Object self, Method method, Object @Nullable [] arguments)
              throws Throwable {
            if (!method.getName().equals("currentContext")) {
              return super.invoke(self, method, arguments);
            }
            Object own = requireNonNull(call(method, arguments));
            Object[] known = latest;
            if (known[0] != own) {
              known = new Object[] {own, methods[2].invoke(own, KEY, note)};
              latest = known;
            }
            return known[1];
          }
        });
  }

  /**
   * Returns the context for a source's signals. Outside Reactor, that is the subscribing thread's.
   */
  static Object ownerOf(Object subscriber) {
    Object noted = noted(subscriber);
    Object now = noted == A_LIBRARY ? Engines.unowned() : Engines.capture();
    return noted == null || noted == A_LIBRARY || Engines.alike(noted, now) ? now : noted;
  }

  /** Returns {@code owner}, without what the subscriber's pipeline restores by itself. */
  static Object restOf(Object owner, Object subscriber) {
    return Engines.besides(owner, valueOf(subscriber, AMBIT_REACTORS_KEY));
  }

  private static @Nullable Object noted(Object subscriber) {
    return valueOf(subscriber, KEY);
  }

  private static @Nullable Object valueOf(Object subscriber, Object key) {
    Method[] methods = METHODS.get(subscriber.getClass());
    try {
      return methods.length == 0
          ? null
          : methods[1].invoke(methods[0].invoke(subscriber), key, null);
    } catch (ReflectiveOperationException noContext) {
      return null;
    }
  }
}
