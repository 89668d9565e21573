package dev.ambit.spring.internal.hosts.servlet;

import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.servlet.AmbitFilter;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.servlet.internal.request.WebApplication;
import dev.ambit.spring.internal.lifespan.LifespanShutdown;
import dev.ambit.spring.internal.toolbar.Toolbars;
import dev.ambit.spring.internal.transports.Baggage;
import dev.ambit.spring.internal.transports.ConditionalOnBaggage;
import dev.ambit.toolbar.Recorder;
import dev.ambit.toolbar.Toolbar;
import dev.ambit.toolbar.internal.http.ToolbarParts;
import dev.ambit.toolbar.internal.servlet.ToolbarFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import java.util.EnumSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.web.context.WebApplicationContext;

/** Puts Ambit's filter, and then the toolbar's, in front of a servlet application. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public final class ServletConfiguration {
  ServletConfiguration() {}

  /**
   * First of all, so that every other filter runs inside the request's context, even one with the
   * highest precedence.
   */
  private record First(RunningLifespan lifespan, Toolbar toolbar)
      implements ServletContextInitializer, org.springframework.core.PriorityOrdered {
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

  /** Holds under MockMvc. */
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
  @Conditional(InMockContainer.class)
  @Fallback // so that asking for a registration by type still gives what it did
  FilterRegistrationBean<Filter> ambitMockMvcToolbar(Toolbar toolbar) {
    Optional<Filter> filter = ToolbarParts.of(toolbar).map(ToolbarFilter::new);
    FilterRegistrationBean<Filter> registration =
        new FilterRegistrationBean<>(
            filter.orElse((request, response, chain) -> chain.doFilter(request, response)));
    registration.setEnabled(filter.isPresent());
    registration.setDispatcherTypes(EnumSet.complementOf(EnumSet.of(DispatcherType.INCLUDE)));
    registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 2);
    return registration;
  }

  /** The web server has stopped by then, and completes none of the requests that it left open. */
  @Bean
  @Lazy(false) // it is looked for among the beans that exist
  LifespanShutdown.Sweeper ambitAbandonedRequests(ApplicationContext application) {
    return () -> {
      if (application instanceof WebApplicationContext web && web.getServletContext() != null) {
        WebApplication.find(web.getServletContext()).ifPresent(WebApplication::endAbandoned);
      }
    };
  }

  @Bean
  @ConditionalOnMissingBean
  Toolbar ambitToolbar(Environment environment, BeanFactory beans) {
    return Toolbars.build(environment, beans);
  }

  /** For tests. One of the application's own is preferred. */
  @Bean(destroyMethod = "")
  @Fallback
  @Nullable Recorder ambitRecorder(Toolbar toolbar) {
    return ToolbarParts.of(toolbar).isPresent() ? toolbar.recorder() : null;
  }

  @Bean
  ApplicationListener<ApplicationReadyEvent> ambitToolbarLink(
      Toolbar toolbar, Environment environment) {
    return ready ->
        Toolbars.address(environment, "server.servlet.context-path").ifPresent(toolbar::logLink);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBaggage
  static final class WithBaggage {
    /**
     * Before the filter for forwarded headers, so that it sees the real peer, and before tracing's.
     */
    @Bean
    ServletContextInitializer ambitBaggageFilter(BeanFactory beans) {
      return servletContext -> {
        FilterRegistration.Dynamic added =
            servletContext.addFilter("ambit-baggage", new InboundBaggage(new Baggage(beans)));
        added.setAsyncSupported(true);
        added.addMappingForUrlPatterns(EnumSet.of(DispatcherType.REQUEST), false, "/*");
      };
    }

    @Bean
    @Conditional(InMockContainer.class)
    @Fallback // so that asking for a registration by type still gives what it did
    FilterRegistrationBean<Filter> ambitMockMvcBaggage(BeanFactory beans) {
      FilterRegistrationBean<Filter> registration =
          new FilterRegistrationBean<>(new InboundBaggage(new Baggage(beans)));
      registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 3);
      return registration;
    }
  }
}
