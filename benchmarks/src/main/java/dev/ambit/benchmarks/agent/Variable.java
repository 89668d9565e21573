package dev.ambit.benchmarks.agent;

import com.alibaba.ttl.TransmittableThreadLocal;
import dev.ambit.ContextVar;
import io.opentelemetry.context.ContextKey;
import org.jspecify.annotations.Nullable;

/** One variable of a contender's library. */
interface Variable {
  @Nullable String get();

  /** Binds it until the result is closed. */
  AutoCloseable bind(String value);

  static Variable of(Contender contender) {
    return switch (contender) {
      case WRAPPERS, AGENT -> new Ambit(ContextVar.<@Nullable String>withDefault("v", null));
      case TRANSMITTABLE -> new Transmittable(new TransmittableThreadLocal<>());
      case OPENTELEMETRY -> new OpenTelemetry(ContextKey.named("v"));
    };
  }

  record Ambit(ContextVar<@Nullable String> variable) implements Variable {
    @Override
    public @Nullable String get() {
      return variable.get();
    }

    @Override
    public AutoCloseable bind(String value) {
      return variable.bind(value);
    }
  }

  record Transmittable(ThreadLocal<@Nullable String> local) implements Variable {
    @Override
    public @Nullable String get() {
      return local.get();
    }

    @Override
    public AutoCloseable bind(String value) {
      String earlier = local.get();
      local.set(value);
      return () -> local.set(earlier);
    }
  }

  record OpenTelemetry(ContextKey<String> key) implements Variable {
    @Override
    public @Nullable String get() {
      return io.opentelemetry.context.Context.current().get(key);
    }

    @Override
    @SuppressWarnings("MustBeClosedChecker") // by the caller
    public AutoCloseable bind(String value) {
      return io.opentelemetry.context.Context.current().with(key, value).makeCurrent();
    }
  }
}
