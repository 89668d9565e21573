package dev.ambit.trial.libraries;

import com.alibaba.ttl.TransmittableThreadLocal;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import io.opentelemetry.context.Scope;

/** Where the trial keeps the current request: in the variable of whichever agent is on trial. */
interface Carrier {
  Carrier IN_USE =
      switch (System.getProperty("carrier", "ambit")) {
        case "ttl" -> new OfTtl();
        case "otel" -> new OfOtel();
        case "thread-local" -> new OfThreadLocal();
        default -> new OfAmbit();
      };

  Object current();

  AutoCloseable bind(Object request);

  final class OfAmbit implements Carrier {
    private final ContextVar<Object> variable = ContextVar.named("request");

    @Override
    public Object current() {
      return variable.orElse(null);
    }

    @Override
    public Frame bind(Object request) {
      return variable.bind(request);
    }
  }

  final class OfThreadLocal implements Carrier {
    private static final ThreadLocal<Object> REQUEST = new ThreadLocal<>();

    @Override
    public Object current() {
      return REQUEST.get();
    }

    @Override
    public AutoCloseable bind(Object request) {
      REQUEST.set(request);
      return REQUEST::remove;
    }
  }

  final class OfTtl implements Carrier {
    private static final TransmittableThreadLocal<Object> LOCAL = new TransmittableThreadLocal<>();

    @Override
    public Object current() {
      return LOCAL.get();
    }

    @Override
    public AutoCloseable bind(Object request) {
      LOCAL.set(request);
      return LOCAL::remove;
    }
  }

  final class OfOtel implements Carrier {
    private final ContextKey<Object> key = ContextKey.named("request");

    @Override
    public Object current() {
      return Context.current().get(key);
    }

    @Override
    @SuppressWarnings("MustBeClosedChecker") // the caller closes it
    public Scope bind(Object request) {
      return Context.current().with(key, request).makeCurrent();
    }
  }
}
