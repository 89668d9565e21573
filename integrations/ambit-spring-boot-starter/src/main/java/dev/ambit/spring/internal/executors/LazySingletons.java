package dev.ambit.spring.internal.executors;

import dev.ambit.ContextVar;
import dev.ambit.scope.Scopes;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Tells when a request is making a singleton, whose workers serve every request and not that one.
 */
record LazySingletons(ConfigurableListableBeanFactory beans) {
  /** The singletons that this request has begun to make, as lazy ones are made. */
  private static final ContextVar<List<String>> BEGUN =
      ContextVar.withDefault("ambit.singletons", List.of());

  void aboutToMake(String name) {
    if (Scopes.CURRENT.isBound()
        && beans.containsBeanDefinition(name)
        && beans.getMergedBeanDefinition(name).isSingleton()) {
      BEGUN.set(
          Stream.concat(BEGUN.get().stream().filter(beans::isCurrentlyInCreation), Stream.of(name))
              .toList());
    }
  }

  boolean isMakingOne() {
    for (String name : BEGUN.get()) {
      if (beans.isCurrentlyInCreation(name)) {
        return true;
      }
    }
    return false;
  }
}
