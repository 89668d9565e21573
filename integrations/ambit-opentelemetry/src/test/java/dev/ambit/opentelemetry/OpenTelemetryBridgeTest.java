package dev.ambit.opentelemetry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.Context;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.spi.Bridges;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.ContextKey;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

class OpenTelemetryBridgeTest {
  @Test
  void aSpanKeepsItsParentAcrossAHopAndARequestBoundaryButNotInDetachedWork() throws Exception {
    Tracer tracer =
        SdkTracerProvider.builder()
            .addSpanProcessor(SimpleSpanProcessor.create(SpanExporter.composite()))
            .build()
            .get("test");
    Callable<SpanContext> parentOfNewSpan =
        () -> ((ReadableSpan) tracer.spanBuilder("child").startSpan()).getParentSpanContext();
    ExecutorService raw = Executors.newSingleThreadExecutor();
    Span parent = tracer.spanBuilder("parent").startSpan();
    Bridges.register(OpenTelemetryBridge.instance());
    try (Scope scope = parent.makeCurrent();
        RunningLifespan running = Lifespan.builder().build().start()) {
      assertThat(running.call(() -> ContextExecutors.wrap(raw).submit(parentOfNewSpan).get()))
          .isEqualTo(parent.getSpanContext());
      assertThat(raw.submit(parentOfNewSpan).get().isValid()).isFalse();
      assertThat(Context.empty().call(parentOfNewSpan::call).isValid()).isFalse();
      assertThat(Span.current()).isSameAs(parent);
    } finally {
      Bridges.unregister(OpenTelemetryBridge.instance());
      raw.shutdown();
    }
  }

  @Test
  @SuppressWarnings("MustBeClosedChecker")
  void aScopeThatATaskLeavesOpenDoesNotStayOnItsThread() {
    ContextKey<String> key = ContextKey.named("span");
    Runnable leaks =
        () -> io.opentelemetry.context.Context.current().with(key, "leaked").makeCurrent();
    Bridges.register(OpenTelemetryBridge.instance());
    try {
      Context.empty().run(leaks);
      assertThat(io.opentelemetry.context.Context.current().get(key)).isNull();
      try (Scope own = io.opentelemetry.context.Context.root().with(key, "own").makeCurrent()) {
        Context.empty().run(leaks);
        assertThat(io.opentelemetry.context.Context.current().get(key)).isEqualTo("own");
      }
      assertThat(io.opentelemetry.context.Context.current().get(key)).isNull();
    } finally {
      Bridges.unregister(OpenTelemetryBridge.instance());
    }
  }
}
