package dev.ambit.spring;

import dev.ambit.ContextVar;
import dev.ambit.scope.Scopes;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.Scope;
import org.springframework.web.context.request.RequestScope;

/**
 * Spring's request scope, kept in Ambit's. Outside an Ambit request, as in a unit test, it is
 * Spring's own.
 */
final class RequestBeans implements Scope {
  private static final ContextVar<Held> MAKING = ContextVar.named("ambit.springBean");

  private final Scope spring = new RequestScope();

  private record Key(String beanName) {
    @Override
    public String toString() {
      return beanName.replaceFirst("^scopedTarget\\.", "");
    }
  }

  private static final class Held implements AutoCloseable {
    @Nullable Object bean;
    @Nullable Runnable destruction;

    @Override
    public void close() {
      Runnable callback = destruction;
      bean = null;
      destruction = null;
      if (callback != null) {
        callback.run();
      }
    }
  }

  @Override
  public Object get(String name, ObjectFactory<?> factory) {
    if (!Scopes.CURRENT.isBound()) {
      return spring.get(name, factory);
    }
    Held held =
        Scopes.CURRENT
            .get()
            .get(
                "request",
                new Key(name),
                () -> {
                  Held made = new Held();
                  made.bean = MAKING.callWith(made, factory::getObject);
                  return made;
                });
    Object bean = held.bean;
    if (bean == null) {
      throw new IllegalStateException(
          "The request-scoped bean '"
              + new Key(name)
              + "' is already destroyed. Inject it into what needs it at the request's end, so that it is made first.");
    }
    return bean;
  }

  /** Spring calls this while the factory runs. */
  @Override
  public void registerDestructionCallback(String name, Runnable callback) {
    if (Scopes.CURRENT.isBound()) {
      MAKING.get().destruction = callback;
    } else {
      spring.registerDestructionCallback(name, callback);
    }
  }

  @Override
  public @Nullable Object remove(String name) {
    if (Scopes.CURRENT.isBound()) {
      throw new UnsupportedOperationException(
          "A request-scoped bean cannot be removed while other threads may use it. Set ambit.request-scope.enabled=false to allow that.");
    }
    return spring.remove(name);
  }

  @Override
  public @Nullable Object resolveContextualObject(String key) {
    return key.equals("request") || key.equals("session")
        ? spring.resolveContextualObject(key)
        : null;
  }

  @Override
  public @Nullable String getConversationId() {
    return null;
  }
}
