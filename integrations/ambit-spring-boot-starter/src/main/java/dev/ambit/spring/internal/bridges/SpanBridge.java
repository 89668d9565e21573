package dev.ambit.spring.internal.bridges;

import dev.ambit.internal.AdditiveBridge;
import dev.ambit.spi.Bridge;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.Tracer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;

/** Carries a span that was opened by hand. That of an observation comes with the observation. */
record SpanBridge(Tracer tracer)
    implements Bridge<Span, Tracer.@Nullable SpanInScope>, AdditiveBridge {
  static Optional<Bridge<?, ?>> of(BeanFactory beans) {
    Tracer tracer = beans.getBeanProvider(Tracer.class).getIfUnique();
    return tracer == null || tracer == Tracer.NOOP
        ? Optional.empty()
        : Optional.of(new SpanBridge(tracer));
  }

  @Override
  public @Nullable Span capture() {
    return tracer.currentSpan();
  }

  @Override
  public @Nullable Object addToOwn(@Nullable Object captured) {
    Span own = capture();
    return own == null ? captured : own;
  }

  @Override
  public Tracer.@Nullable SpanInScope install(@Nullable Span state) {
    return idOf(state).equals(idOf(tracer.currentSpan())) ? null : tracer.withSpan(state);
  }

  @Override
  public void restore(Tracer.@Nullable SpanInScope scope) {
    if (scope != null) {
      scope.close();
    }
  }

  private static String idOf(@Nullable Span span) {
    return span == null ? "" : span.context().spanId();
  }
}
