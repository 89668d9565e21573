package dev.ambit.reactor;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.boundary.internal.UnitOfWork;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.micrometer.AmbitAccessor;
import dev.ambit.spi.internal.Captures;
import java.util.function.UnaryOperator;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Mono;

/**
 * Gives each WebFlux request a context begun from a lifespan's state, and a request scope that ends
 * on completion, error or cancellation. Unlike a web filter, it is around the exception handlers
 * too.
 */
public final class AmbitHttpHandler implements HttpHandler {
  private final HttpHandler delegate;
  private final Boundary boundary;

  /** Wraps {@code delegate}, and calls {@link AmbitReactor#install()}. */
  public AmbitHttpHandler(HttpHandler delegate, RunningLifespan lifespan) {
    this.delegate = requireNonNull(delegate, "delegate");
    this.boundary = new Boundary(requireNonNull(lifespan, "lifespan"));
    AmbitReactor.install();
  }

  @Override
  public Mono<Void> handle(ServerHttpRequest request, ServerHttpResponse response) {
    return Mono.defer(
        () -> {
          UnitOfWork work =
              boundary.tryBegin(
                  request.getMethod() + " " + request.getPath(), request, UnaryOperator.identity());
          if (work == null) {
            response.setStatusCode(HttpStatus.SERVICE_UNAVAILABLE);
            return response.setComplete();
          }
          Context start = Captures.beginning(work.context());
          return Mono.defer(() -> delegate.handle(request, response))
              .doOnError(work::failed)
              .contextWrite(subscriber -> subscriber.put(AmbitAccessor.KEY, start))
              .doFinally(signal -> work.end(start));
        });
  }
}
