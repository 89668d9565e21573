package dev.ambit.spring.internal.lifespan;

import dev.ambit.hold.internal.SharedSetUp;
import dev.ambit.scope.Scopes;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;

/**
 * Notes when a request makes a singleton, whose workers and subscriptions serve every request and
 * not that one.
 */
record LazySingletons(ConfigurableListableBeanFactory beans)
    implements InstantiationAwareBeanPostProcessor {
  @Override
  public @Nullable Object postProcessBeforeInstantiation(Class<?> type, String name) {
    if (Scopes.CURRENT.isBound()
        && beans.containsBeanDefinition(name)
        && beans.getMergedBeanDefinition(name).isSingleton()) {
      SharedSetUp.begin(() -> beans.isCurrentlyInCreation(name));
    }
    return null;
  }
}
