package dev.ambit.spring;

import dev.ambit.ContextVar;
import dev.ambit.UnboundVariableException;
import dev.ambit.scope.Scopes;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.Scope;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.RequestScope;

/**
 * Spring's request scope, kept in Ambit's. Outside an Ambit request, as in a unit test, it is
 * Spring's own.
 */
final class RequestBeans implements Scope {
  private static final ContextVar<RequestBean> MAKING = ContextVar.named("ambit.springBean");

  private final Scope spring = new RequestScope();

  private record Key(String beanName) {
    @Override
    public String toString() {
      return beanName.replaceFirst("^scopedTarget\\.", "");
    }
  }

  @Override
  public Object get(String name, ObjectFactory<?> factory) {
    if (!Scopes.CURRENT.isBound() && RequestContextHolder.getRequestAttributes() != null) {
      return spring.get(name, factory);
    }
    RequestBean held =
        scopesFor(name)
            .get(
                "request",
                new Key(name),
                () -> {
                  RequestBean made = new RequestBean(RequestContextHolder.getRequestAttributes());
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

  /** A failed read also tells the toolbar of lost context. Spring expects an illegal state. */
  private static Scopes scopesFor(String name) {
    try {
      return Scopes.CURRENT.get();
    } catch (UnboundVariableException lost) {
      throw new IllegalStateException(
          "The request-scoped bean '%s' was used on thread %s, which works for no request. If this is a task, run it on a task executor bean, or submit it through Scopes.CURRENT.get().holding(executor)."
              .formatted(new Key(name), Thread.currentThread().getName()),
          lost);
    }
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
