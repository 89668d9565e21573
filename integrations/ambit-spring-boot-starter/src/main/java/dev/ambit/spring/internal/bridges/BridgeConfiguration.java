package dev.ambit.spring.internal.bridges;

import dev.ambit.micrometer.AmbitAccessor;
import dev.ambit.micrometer.internal.RegistryBridge;
import dev.ambit.slf4j.MdcBridge;
import dev.ambit.spi.Bridge;
import dev.ambit.spring.internal.AmbitProperties;
import io.micrometer.context.ContextRegistry;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** Registers the built-in bridges and any Bridge beans, for as long as the application runs. */
@Configuration(proxyBeanMethods = false)
public final class BridgeConfiguration {
  /**
   * These accessors share a mutable security context between threads, or hold the live request.
   * Their state has a bridge of its own.
   */
  private static final Set<String> NOT_BY_ACCESSOR =
      Set.of(
          AmbitAccessor.KEY,
          "org.springframework.security.core.context.SecurityContext",
          "org.springframework.web.context.request.RequestAttributesThreadLocalAccessor.KEY",
          "org.springframework.context.i18n.LocaleContextThreadLocalAccessor.KEY");

  BridgeConfiguration() {}

  @Bean
  static RegisteredBridges ambitRegisteredBridges() {
    return new RegisteredBridges();
  }

  @Bean
  @Lazy(false) // nothing asks for it
  DisposableBean ambitBridges(
      RegisteredBridges registered,
      ObjectProvider<Bridge<?, ?>> users,
      ObjectProvider<HostBridges> hosts,
      Environment environment,
      ConfigurableListableBeanFactory beans) {
    AmbitProperties properties = AmbitProperties.of(environment);
    AmbitProperties.Bridges wanted = properties.bridges();
    Set<String> skipped = new HashSet<>(NOT_BY_ACCESSOR);
    skipped.addAll(wanted.excludedAccessors());
    List<Bridge<?, ?>> bridges = new ArrayList<>();
    // First, so that it is restored last: a span's scope writes to the MDC as it closes.
    if (wanted.mdc() && isPresent("org.slf4j.MDC")) {
      bridges.add(MdcBridge.instance());
      skipped.add("cp.slf4j");
    }
    if (wanted.locale()) {
      bridges.add(new LocaleBridge());
    }
    hosts.orderedStream().forEachOrdered(host -> bridges.addAll(host.bridges()));
    if (wanted.micrometer()
        && isPresent("io.micrometer.context.ContextRegistry")
        && isPresent("dev.ambit.micrometer.AmbitAccessor")) {
      bridges.add(new RegistryBridge(ContextRegistry.getInstance(), skipped));
      if (isPresent("io.micrometer.tracing.Tracer")) {
        SpanBridge.of(beans).ifPresent(bridges::add);
      }
    }
    List<Bridge<?, ?>> own = users.orderedStream().toList();
    for (String name : properties.threadLocals()) {
      bridges.add(ThreadLocalNames.bridge(name, beans.getBeanClassLoader()));
    }
    // A bean for a listed thread-local has its own way to copy.
    bridges.removeAll(own);
    bridges.addAll(own);
    registered.register(bridges);
    return registered::close;
  }

  private static boolean isPresent(String type) {
    return ClassUtils.isPresent(type, BridgeConfiguration.class.getClassLoader());
  }
}
