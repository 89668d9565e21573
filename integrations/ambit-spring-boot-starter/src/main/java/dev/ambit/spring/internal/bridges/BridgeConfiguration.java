package dev.ambit.spring.internal.bridges;

import dev.ambit.micrometer.AmbitAccessor;
import dev.ambit.micrometer.internal.RegistryBridge;
import dev.ambit.slf4j.MdcBridge;
import dev.ambit.spi.Bridge;
import dev.ambit.spi.Bridges;
import dev.ambit.spring.internal.AmbitProperties;
import io.micrometer.context.ContextRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.ClassUtils;

/** Registers the built-in bridges and any Bridge beans, for as long as the application runs. */
@Configuration(proxyBeanMethods = false)
public final class BridgeConfiguration {
  /**
   * These accessors share a mutable security context between threads, or hold the live request.
   * Their state has a bridge of its own.
   */
  private static final Set<Object> NOT_BY_ACCESSOR =
      Set.of(
          AmbitAccessor.KEY,
          "org.springframework.security.core.context.SecurityContext",
          "org.springframework.web.context.request.RequestAttributesThreadLocalAccessor.KEY",
          "org.springframework.context.i18n.LocaleContextThreadLocalAccessor.KEY");

  BridgeConfiguration() {}

  @Bean
  @Lazy(false) // nothing asks for it
  RegisteredBridges ambitBridges(
      ObjectProvider<Bridge<?, ?>> own,
      AmbitProperties properties,
      ConfigurableListableBeanFactory beans) {
    AmbitProperties.Bridges wanted = properties.bridges();
    List<Bridge<?, ?>> bridges = new ArrayList<>();
    // First, so that it is restored last: a span's scope writes to the MDC as it closes.
    if (wanted.mdc() && isPresent("org.slf4j.MDC")) {
      bridges.add(MdcBridge.instance());
    }
    if (wanted.locale()) {
      bridges.add(new LocaleBridge());
    }
    if (wanted.security()
        && isPresent("org.springframework.security.core.context.SecurityContextHolder")) {
      bridges.add(new SecurityBridge());
    }
    if (wanted.request()
        && isPresent("jakarta.servlet.ServletRequest")
        && isPresent("org.springframework.web.context.request.RequestContextHolder")) {
      bridges.add(new RequestBridge());
    }
    if (wanted.micrometer()
        && isPresent("io.micrometer.context.ContextRegistry")
        && isPresent("dev.ambit.micrometer.AmbitAccessor")) {
      bridges.add(new RegistryBridge(ContextRegistry.getInstance(), NOT_BY_ACCESSOR));
      if (isPresent("io.micrometer.tracing.Tracer")) {
        SpanBridge.of(beans).ifPresent(bridges::add);
      }
    }
    for (String name : properties.threadLocals()) {
      bridges.add(Bridges.of(ThreadLocalNames.resolve(name, beans.getBeanClassLoader())));
    }
    own.orderedStream().forEachOrdered(bridges::add);
    return new RegisteredBridges(bridges);
  }

  private static boolean isPresent(String type) {
    return ClassUtils.isPresent(type, BridgeConfiguration.class.getClassLoader());
  }
}
