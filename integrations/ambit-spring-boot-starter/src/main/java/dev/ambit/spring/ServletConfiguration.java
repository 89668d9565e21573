package dev.ambit.spring;

import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.servlet.AmbitFilter;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.toolbar.Panel;
import dev.ambit.toolbar.Recorder;
import dev.ambit.toolbar.Toolbar;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
import java.util.EnumSet;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.web.context.WebApplicationContext;

/** The filter, request-scoped beans and the toolbar, for a servlet application. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
final class ServletConfiguration {
  /** First of all, so that every other filter runs inside the request's context. */
  private record First(RunningLifespan lifespan, Toolbar toolbar)
      implements ServletContextInitializer, Ordered {
    @Override
    public void onStartup(ServletContext servletContext) {
      AmbitListener.install(servletContext, lifespan);
      toolbar.install(servletContext);
    }

    @Override
    public int getOrder() {
      return HIGHEST_PRECEDENCE;
    }
  }

  @Bean
  ServletContextInitializer ambitInitializer(RunningLifespan lifespan, Toolbar toolbar) {
    return new First(lifespan, toolbar);
  }

  static final class InMockContainer implements Condition {
    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
      ServletContext container =
          context.getResourceLoader() instanceof WebApplicationContext web
              ? web.getServletContext()
              : null;
      return container != null && container.getClass().getName().contains("Mock");
    }
  }

  /** MockMvc runs no initializer, but takes filter beans. */
  @Bean
  @Conditional(InMockContainer.class)
  FilterRegistrationBean<AmbitFilter> ambitMockMvcFilter(RunningLifespan lifespan) {
    FilterRegistrationBean<AmbitFilter> registration =
        new FilterRegistrationBean<>(AmbitFilter.standalone(lifespan));
    registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
    registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 1);
    return registration;
  }

  @Bean
  @ConditionalOnProperty(
      name = "ambit.request-scope.enabled",
      havingValue = "true",
      matchIfMissing = true)
  static BeanFactoryPostProcessor ambitRequestScope() {
    return beans -> beans.registerScope("request", new RequestBeans());
  }

  @Bean
  @ConditionalOnMissingBean
  Toolbar ambitToolbar(AmbitProperties properties, ObjectProvider<Panel> panels) {
    AmbitProperties.Toolbar settings = properties.toolbar();
    Recorder.Builder recorder =
        Recorder.builder()
            .historySize(settings.historySize())
            .sqlParameters(settings.sqlParameters());
    panels.orderedStream().forEachOrdered(recorder::panel);
    Toolbar.Builder toolbar =
        Toolbar.builder()
            .enabled(settings.enabled())
            .recorder(recorder)
            .bodies(settings.bodies())
            .allowRemotePeers(settings.allowRemotePeers())
            .allowHosts(settings.allowedHosts().toArray(String[]::new))
            .exclude(settings.exclude().toArray(String[]::new));
    return (settings.token() == null ? toolbar : toolbar.token(settings.token())).build();
  }

  @Bean
  ApplicationListener<ApplicationReadyEvent> ambitToolbarLink(
      Toolbar toolbar, Environment environment) {
    return ready ->
        Optional.ofNullable(environment.getProperty("local.server.port"))
            .ifPresent(
                port -> {
                  boolean secure =
                      environment.containsProperty("server.ssl.key-store")
                          || environment.containsProperty("server.ssl.bundle")
                          || environment.containsProperty("server.ssl.certificate");
                  toolbar.logLink(
                      (secure ? "https" : "http")
                          + "://localhost:"
                          + port
                          + environment.getProperty("server.servlet.context-path", ""));
                });
  }

  @Bean
  @ConditionalOnProperty(name = "ambit.toolbar.enabled", havingValue = "true")
  static BeanPostProcessor ambitWatchedDataSources(ObjectProvider<Toolbar> toolbar) {
    return new WatchedDataSources(toolbar);
  }
}
