package dev.ambit.spring.internal.lifespan;

import static java.util.Objects.requireNonNull;

import dev.ambit.common.internal.ApplicationCode;
import dev.ambit.hold.internal.Holds;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.overdue.internal.OverdueWork;
import dev.ambit.scope.Scopes;
import dev.ambit.spring.internal.AgentRules;
import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.spring.internal.bridges.RegisteredBridges;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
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
import org.springframework.util.ClassUtils;

/** The application's lifespan, and which code counts as the application's. */
@Configuration(proxyBeanMethods = false)
public final class LifespanConfiguration {
  LifespanConfiguration() {}

  @Bean
  static BeanFactoryPostProcessor ambitApplicationCode(Environment environment) {
    return beans -> {
      for (String name : AmbitProperties.of(environment).packages()) {
        // A class is named with its nested classes and lambdas.
        AgentRules.addApplicationCode(
            ClassUtils.isPresent(name, beans.getBeanClassLoader()) ? name : name + ".");
      }
      if (AutoConfigurationPackages.has(beans)) {
        AutoConfigurationPackages.get(beans)
            .forEach(
                name -> AgentRules.addApplicationCode(ApplicationCode.organisationOf(name + ".")));
      }
      // Ahead of the processor that calls @PostConstruct methods.
      beans.addBeanPostProcessor(new SharedBeans(beans));
    };
  }

  @Bean
  @Lazy(false)
  SmartInitializingSingleton ambitSharedScopes(ConfigurableListableBeanFactory beans) {
    return () -> SharedBeans.watchScopes(beans);
  }

  @Bean
  static Boundaries ambitBoundaries(ConfigurableListableBeanFactory beans) {
    return new Boundaries(beans);
  }

  /**
   * Starts the application's Lifespan beans, in order, as one. Those of a parent that has started
   * them are not started again.
   */
  @Bean
  RunningLifespan ambitLifespan(
      ObjectProvider<Lifespan> parts,
      ApplicationContext application,
      Boundaries boundaries,
      RegisteredBridges bridges) {
    ApplicationContext parent = application.getParent();
    RunningLifespan inherited =
        parent == null ? null : parent.getBeanProvider(RunningLifespan.class).getIfUnique();
    List<Lifespan> started =
        parent == null || inherited == null
            ? List.of()
            : parent.getBeanProvider(Lifespan.class).stream().toList();
    AmbitProperties properties = AmbitProperties.of(application.getEnvironment());
    Lifespan.Builder all =
        Lifespan.builder()
            .gracePeriod(properties.gracePeriod())
            .bind(Holds.CURRENT, new Holds())
            .bind(RegisteredBridges.CURRENT, bridges);
    if (properties.taskExecutors().strictFutures()) {
      all.bind(StrictFutures.ON, true);
    }
    parts.orderedStream().filter(part -> !started.contains(part)).forEachOrdered(all::include);
    // Last, so that scopes close first. A part may have brought its own.
    AtomicReference<@Nullable Scopes> own = new AtomicReference<@Nullable Scopes>();
    Lifespan whole =
        all.onStart(
                () -> {
                  if (!Scopes.CURRENT.isBound()) {
                    Scopes scopes = Scopes.create();
                    own.set(scopes);
                    Scopes.CURRENT.set(scopes);
                  }
                })
            .onStop(() -> Optional.ofNullable(own.get()).ifPresent(Scopes::close))
            .build();
    RunningLifespan running = inherited == null ? whole.start() : inherited.mount(whole);
    boundaries.use(running);
    return running;
  }

  @Bean
  LifespanShutdown ambitDrain(RunningLifespan lifespan, ApplicationContext application) {
    AmbitProperties properties = AmbitProperties.of(application.getEnvironment());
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
  DisposableBean ambitOverdueReports(Environment environment) {
    return OverdueWork.watch(
            requireNonNull(
                AmbitProperties.of(environment).reportAfter(),
                "ambit.report-after is empty. Write it as 30s, or remove it."))
        ::run;
  }
}
