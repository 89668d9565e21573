package dev.ambit.spring.internal.beans;

import dev.ambit.ContextVar;
import dev.ambit.UnboundVariableException;
import dev.ambit.scope.Scopes;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.Scope;

/** One of Spring's scopes, kept in Ambit's scope of the same name. */
public class ScopedBeans implements Scope {
  static final ContextVar<ScopedBean> MAKING = ContextVar.named("ambit.springBean");

  private final String scope;

  private record Key(String beanName, int removals) {
    @Override
    public String toString() {
      return beanName.replaceFirst("^scopedTarget\\.", "");
    }
  }

  public ScopedBeans(String scope) {
    this.scope = scope;
  }

  @Override
  public Object get(String name, ObjectFactory<?> factory) {
    Object bean = find(name, made -> made.bean = MAKING.callWith(made, factory::getObject)).bean;
    if (bean == null) {
      throw new IllegalStateException(
          "The %1$s-scoped bean '%2$s' is already destroyed. Inject it into what needs it at the %1$s's end, so that it is made first."
              .formatted(scope, new Key(name, 0)));
    }
    return bean;
  }

  private ScopedBean find(String name, Consumer<ScopedBean> fill) {
    for (int removals = 0; ; removals++) {
      boolean[] made = {false};
      ScopedBean found =
          scopesFor(name)
              .get(
                  scope,
                  new Key(name, removals),
                  () -> {
                    made[0] = true;
                    ScopedBean fresh = newBean();
                    fill.accept(fresh);
                    return fresh;
                  });
      if (made[0] || !found.removed) {
        return found;
      }
    }
  }

  protected ScopedBean newBean() {
    return new ScopedBean();
  }

  /** A failed read also tells the toolbar of lost context. Spring expects an illegal state. */
  private Scopes scopesFor(String name) {
    try {
      return Scopes.CURRENT.get();
    } catch (UnboundVariableException lost) {
      throw new IllegalStateException(
          "The %s-scoped bean '%s' was used on thread %s, which works for no request. If this is a task, run it on an executor bean, or submit it through Scopes.CURRENT.get().holding(executor)."
              .formatted(scope, new Key(name, 0), Thread.currentThread().getName()),
          lost);
    }
  }

  /** Spring calls this while the factory runs. */
  @Override
  public void registerDestructionCallback(String name, Runnable callback) {
    MAKING.get().destruction = callback;
  }

  @Override
  public @Nullable Object remove(String name) {
    ScopedBean found = find(name, none -> none.removed = true);
    found.destruction = null; // the caller destroys it
    found.removed = true;
    return found.bean;
  }

  @Override
  public @Nullable Object resolveContextualObject(String key) {
    return null;
  }

  @Override
  public @Nullable String getConversationId() {
    return null;
  }
}
