package dev.ambit.benchmarks.scope;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Stage;
import com.google.inject.servlet.RequestScoper;
import com.google.inject.servlet.ServletScopes;
import java.util.Map;

/** Guice's request scope, outside HTTP. */
public class GuiceBenchmark extends Workload {
  private final Injector injector =
      Guice.createInjector(
          Stage.PRODUCTION,
          binder -> COMPONENTS.forEach(type -> binder.bind(type).in(ServletScopes.REQUEST)));

  @Override
  AutoCloseable open() {
    return ServletScopes.scopeRequest(Map.of()).open();
  }

  @Override
  <T> T get(Class<T> type) {
    return injector.getInstance(type);
  }

  Object idleScope() {
    RequestScoper scope = ServletScopes.scopeRequest(Map.of());
    try (RequestScoper.CloseableScope entered = scope.open()) {
      get(First.class);
    }
    return scope;
  }
}
