package dev.ambit.spring.internal.lifespan;

import static java.util.Objects.requireNonNull;

import dev.ambit.hold.internal.Holds;
import dev.ambit.internal.ApplicationCode;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.overdue.internal.OverdueWork;
import dev.ambit.scope.Scopes;
import dev.ambit.spring.internal.AmbitProperties;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

/** The application's lifespan, and which code counts as the application's. */
@Configuration(proxyBeanMethods = false)
public final class LifespanConfiguration {
  LifespanConfiguration() {}

  @Bean
  static BeanFactoryPostProcessor ambitApplicationCode(Environment environment) {
    return beans -> {
      AmbitProperties.of(environment).packages().forEach(ApplicationCode::addPackage);
      if (AutoConfigurationPackages.has(beans)) {
        AutoConfigurationPackages.get(beans).forEach(ApplicationCode::addOrganisationOf);
      }
    };
  }

  @Bean
  static LazySingletons ambitLazySingletons(ConfigurableListableBeanFactory beans) {
    return new LazySingletons(beans);
  }

  /** Starts the application's Lifespan beans, in order, as one. */
  @Bean
  RunningLifespan ambitLifespan(ObjectProvider<Lifespan> parts, AmbitProperties properties) {
    Lifespan.Builder all =
        Lifespan.builder().gracePeriod(properties.gracePeriod()).bind(Holds.CURRENT, new Holds());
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
  LifespanShutdown ambitDrain(
      RunningLifespan lifespan, ApplicationContext application, AmbitProperties properties) {
    Binder settings = Binder.get(application.getEnvironment());
    Duration wait = properties.gracePeriod();
    Duration springs =
        settings
            .bind("spring.lifecycle.timeout-per-shutdown-phase", Duration.class)
            .orElseGet(properties::gracePeriod);
    boolean chosen = settings.bind("ambit.grace-period", Duration.class).isBound();
    return new LifespanShutdown(
        lifespan, application, chosen || wait.compareTo(springs) < 0 ? wait : springs);
  }

  @Bean
  @ConditionalOnProperty("ambit.report-after")
  @Lazy(false)
  DisposableBean ambitOverdueReports(AmbitProperties properties) {
    return OverdueWork.watch(
            requireNonNull(
                properties.reportAfter(),
                "ambit.report-after is empty. Write it as 30s, or remove it."))
        ::run;
  }
}
