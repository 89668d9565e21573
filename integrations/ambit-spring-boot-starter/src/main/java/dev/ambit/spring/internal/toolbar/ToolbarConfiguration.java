package dev.ambit.spring.internal.toolbar;

import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.toolbar.Panel;
import dev.ambit.toolbar.Recorder;
import dev.ambit.toolbar.Toolbar;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** The toolbar of a servlet application. It does nothing unless it is enabled. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public final class ToolbarConfiguration {
  ToolbarConfiguration() {}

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
