package dev.ambit.spring.internal.hosts.modulith;

import dev.ambit.Context;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.lifespan.Boundaries;
import java.util.function.Consumer;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.ClassUtils;

/**
 * Makes each event that is submitted again a unit of work. Its store has no room for the
 * publisher's values, and it must not have those of whoever resubmits it.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = ModulithConfiguration.REGISTRY)
public final class ModulithConfiguration {
  ModulithConfiguration() {}

  static final String REGISTRY =
      "org.springframework.modulith.events.core.EventPublicationRegistry";

  @Bean
  static BeanHook ambitResubmittedEvents(ConfigurableListableBeanFactory beans) {
    Class<?> registry = ClassUtils.resolveClassName(REGISTRY, beans.getBeanClassLoader());
    Boundaries boundaries = Boundaries.of(beans);
    Interceptor resubmissions =
        (method, arguments, call) -> {
          for (int i = 0; i < arguments.length; i++) {
            if (arguments[i] instanceof Consumer<?> listener
                && method.getName().startsWith("process")) {
              arguments[i] = bounded(listener, boundaries);
            }
          }
          return call.call();
        };
    return (bean, name) ->
        registry.isInstance(bean) && !(bean instanceof StandIns.StandIn)
            ? StandIns.nearest(bean, resubmissions)
            : bean;
  }

  private static <T> Consumer<T> bounded(Consumer<T> listener, Boundaries boundaries) {
    // From no context, so that nothing which the caller's thread has is kept for the server's own.
    return event ->
        Context.empty()
            .run(
                () ->
                    boundaries.call(
                        "resubmitted event",
                        () -> {
                          listener.accept(event);
                          return listener;
                        }));
  }
}
