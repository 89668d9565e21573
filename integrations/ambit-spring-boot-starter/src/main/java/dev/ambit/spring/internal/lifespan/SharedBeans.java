package dev.ambit.spring.internal.lifespan;

import dev.ambit.ContextVar;
import dev.ambit.Operation;
import dev.ambit.hold.internal.SharedSetUp;
import dev.ambit.scope.Scopes;
import dev.ambit.spring.internal.Mocks;
import dev.ambit.spring.internal.StandIns;
import java.lang.reflect.Method;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;

/**
 * Notes when a request sets up a bean that outlives it, such as a lazy singleton or one that is
 * refreshed. That bean's workers and subscriptions serve every request, and not this one.
 */
record SharedBeans(ConfigurableListableBeanFactory beans)
    implements InstantiationAwareBeanPostProcessor {
  /** The beans of these scopes work for whoever made them. */
  private static final Set<String> CALLERS = Set.of("prototype", "request", "session", "websocket");

  /** The bean that is being initialised once more, as after a change of its properties. */
  private static final ContextVar<String> RENEWED = ContextVar.named("ambit.renewed");

  @Override
  public @Nullable Object postProcessBeforeInstantiation(Class<?> type, String name) {
    if (isShared(name)) {
      SharedSetUp.begin(() -> beans.isCurrentlyInCreation(name));
    }
    return null;
  }

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (isShared(name) && !beans.isCurrentlyInCreation(name)) {
      RENEWED.set(name);
      SharedSetUp.begin(() -> name.equals(RENEWED.orElse("")));
    }
    return bean;
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (name.equals(RENEWED.orElse(""))) {
      RENEWED.set("");
    }
    return bean;
  }

  /**
   * Spring tells post-processors only of the first time that it makes a bean, so a scope that makes
   * its beans again is watched itself.
   */
  static void watchScopes(ConfigurableListableBeanFactory beans) {
    for (String name : beans.getRegisteredScopeNames()) {
      Object scope = CALLERS.contains(name) ? null : beans.getRegisteredScope(name);
      if (scope != null
          && !Mocks.isOne(scope)
          && StandIns.of(scope, SharedBeans::making)
              instanceof org.springframework.beans.factory.config.Scope watched) {
        beans.registerScope(name, watched);
      }
    }
  }

  private static @Nullable Object making(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    if (arguments.length == 2 && arguments[1] instanceof ObjectFactory<?> factory) {
      arguments[1] = (ObjectFactory<?>) () -> SharedSetUp.during(factory::getObject);
    }
    return call.call();
  }

  private boolean isShared(String name) {
    return Scopes.CURRENT.isBound()
        && beans.containsBeanDefinition(name)
        && !CALLERS.contains(String.valueOf(beans.getMergedBeanDefinition(name).getScope()));
  }
}
