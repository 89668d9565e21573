package dev.ambit.spring.internal.hosts.webflux;

import dev.ambit.spring.internal.toolbar.RoutePanel;
import dev.ambit.spring.internal.toolbar.SpringState;
import dev.ambit.spring.internal.toolbar.Toolbars;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.ThreadState;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Follows a request through WebFlux. It has no order, so it comes after Spring Security's filters.
 */
record WebFluxEvents(SpringState state) implements WebFilter {
  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    return Mono.defer(
            () -> {
              state.note();
              Toolbars.recordingFor("Context")
                  .ifPresent(
                      recording ->
                          ThreadState.of(recording)
                              .note("Spring", "locale", exchange.getLocaleContext().getLocale()));
              return chain.filter(exchange);
            })
        .doOnError(WebFluxEvents::noteFailure)
        .doOnTerminate(() -> noteRoute(exchange))
        .doOnCancel(() -> noteRoute(exchange));
  }

  private static void noteFailure(Throwable failure) {
    RecordingData.current()
        .ifPresent(
            recording -> {
              recording.postMortem().signalled(failure);
              recording.fail(failure);
            });
  }

  private static void noteRoute(ServerWebExchange exchange) {
    Object handler = exchange.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE);
    if (handler != null) {
      RoutePanel.handled(
          "", exchange.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE), handler);
    }
  }
}
