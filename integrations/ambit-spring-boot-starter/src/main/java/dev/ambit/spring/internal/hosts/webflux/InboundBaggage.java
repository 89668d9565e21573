package dev.ambit.spring.internal.hosts.webflux;

import dev.ambit.Context;
import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.micrometer.AmbitAccessor;
import dev.ambit.spring.internal.transports.Baggage;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Reads a WebFlux request's baggage. */
record InboundBaggage(Baggage baggage) {
  /** Goes outside tracing, which would take up a disbelieved caller's keys too. */
  HttpHandler around(HttpHandler handler) {
    return (request, response) ->
        handler.handle(
            baggage
                .withoutDisbelieved(peerOf(request), valuesIn(request))
                .map(
                    rest -> request.mutate().headers(headers -> Baggage.set(headers, rest)).build())
                .orElse(request),
            response);
  }

  Mono<Void> read(ServerWebExchange exchange, WebFilterChain chain) {
    List<String> values = valuesIn(exchange.getRequest());
    return values.isEmpty()
        ? chain.filter(exchange)
        : FailedRequests.noting(exchange, Mono.defer(() -> chain.filter(exchange)))
            .contextWrite(
                subscriber ->
                    subscriber.put(
                        AmbitAccessor.KEY,
                        baggage
                            .get()
                            .extractFrom(
                                peerOf(exchange.getRequest()),
                                subscriber
                                    .<Context>getOrEmpty(AmbitAccessor.KEY)
                                    .orElse(Context.empty()),
                                values)));
  }

  private static List<String> valuesIn(ServerHttpRequest request) {
    return request.getHeaders().getValuesAsList(AllowedBaggage.HEADER);
  }

  private static @Nullable String peerOf(ServerHttpRequest request) {
    InetSocketAddress peer = request.getRemoteAddress();
    return peer == null || peer.getAddress() == null ? null : peer.getAddress().getHostAddress();
  }
}
