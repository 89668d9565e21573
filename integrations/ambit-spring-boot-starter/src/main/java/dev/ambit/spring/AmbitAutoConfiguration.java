package dev.ambit.spring;

import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.reactor.AmbitHttpHandler;
import dev.ambit.reactor.AmbitReactor;
import dev.ambit.scope.Scopes;
import dev.ambit.slf4j.MdcBridge;
import dev.ambit.spi.Bridge;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.util.ClassUtils;

/** Sets Ambit up. It is public so that an application can exclude it. */
@AutoConfiguration
@EnableConfigurationProperties(AmbitProperties.class)
@Import(ServletConfiguration.class)
public final class AmbitAutoConfiguration {
  AmbitAutoConfiguration() {}

  /** Starts the application's Lifespan beans, in order, as one. */
  @Bean
  RunningLifespan ambitLifespan(ObjectProvider<Lifespan> parts, AmbitProperties properties) {
    Lifespan.Builder all = Lifespan.builder().gracePeriod(properties.gracePeriod());
    parts.orderedStream().forEachOrdered(all::include);
    // Last, so that scopes close first. A part may have brought its own.
    AtomicReference<@Nullable Scopes> own = new AtomicReference<@Nullable Scopes>();
    return all.onStart(
            () -> {
              if (!Scopes.CURRENT.isBound()) {
                Scopes scopes = Scopes.create();
                own.set(scopes);
                Scopes.CURRENT.set(scopes);
              }
            })
        .onStop(() -> Optional.ofNullable(own.get()).ifPresent(Scopes::close))
        .build()
        .start();
  }

  @Bean
  LifespanShutdown ambitDrain(RunningLifespan lifespan, ApplicationContext application) {
    return new LifespanShutdown(lifespan, application);
  }

  @Bean
  static TaskExecutors ambitTaskExecutors(
      ConfigurableListableBeanFactory beans, Environment environment) {
    return new TaskExecutors(
        beans,
        Binder.get(environment)
            .bindOrCreate("ambit.task-executors", AmbitProperties.TaskExecutors.class)
            .detached());
  }

  /** Registers the built-in bridges and any Bridge beans, for as long as the application runs. */
  @Bean
  @Lazy(false) // nothing asks for it
  RegisteredBridges ambitBridges(ObjectProvider<Bridge<?, ?>> beans) {
    List<Bridge<?, ?>> bridges = new ArrayList<>(List.of(MdcBridge.instance(), new LocaleBridge()));
    if (ClassUtils.isPresent(
        "org.springframework.security.core.context.SecurityContextHolder",
        getClass().getClassLoader())) {
      bridges.add(new SecurityBridge());
    }
    beans.orderedStream().forEachOrdered(bridges::add);
    return new RegisteredBridges(bridges);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(AmbitReactor.class)
  static final class Pipelines {

    /** This early, since a bean may assemble a shared pipeline in its constructor. */
    @Bean
    static BeanFactoryPostProcessor ambitReactor() {
      return beans -> AmbitReactor.install();
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  @ConditionalOnClass(AmbitHttpHandler.class)
  static final class Reactive {
    @Bean
    HttpHandlerDecoratorFactory ambitHttpHandler(RunningLifespan lifespan) {
      return handler -> new AmbitHttpHandler(handler, lifespan);
    }
  }
}
