package dev.ambit.spring.internal.hosts.clients;

import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.transports.Baggage;
import java.util.List;
import java.util.Objects;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientRequestObservationContext;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/** Adds the baggage of whoever subscribes to a WebClient's call. */
record WebClientBaggage(Baggage baggage) implements ExchangeFilterFunction {
  /** Returns false for anything but a WebClient or its builder. */
  boolean addTo(Object client) {
    if (client instanceof WebClient.Builder builder) {
      builder.filters(this::addOnce);
      return true;
    }
    if (client instanceof WebClient built
        && client.getClass().getName().endsWith(".DefaultWebClient")) {
      WebClient.Builder copy = built.mutate();
      copy.filters(
          all -> {
            if (addOnce(all)) {
              PrivateMember.copyFields(copy.build(), built);
            }
          });
      return true;
    }
    return false;
  }

  private boolean addOnce(List<ExchangeFilterFunction> all) {
    return !all.contains(this) && all.add(this);
  }

  @Override
  public Mono<ClientResponse> filter(ClientRequest request, ExchangeFunction next) {
    return Mono.deferContextual(
        subscriber ->
            next.exchange(
                baggage
                    .get()
                    .injectFor(
                        Objects.toString(request.url().getHost(), ""),
                        request.headers().getValuesAsList(AllowedBaggage.HEADER))
                    .map(value -> with(value, request, subscriber))
                    .orElse(request)));
  }

  private static ClientRequest with(
      String value, ClientRequest request, reactor.util.context.ContextView subscriber) {
    // The observation has the request as it was before the filters, and the toolbar reads it there.
    subscriber
        .<io.micrometer.observation.Observation>getOrEmpty("micrometer.observation")
        .map(io.micrometer.observation.Observation::getContext)
        .filter(ClientRequestObservationContext.class::isInstance)
        .ifPresent(observed -> observed.put(AllowedBaggage.HEADER, value));
    return ClientRequest.from(request).headers(headers -> Baggage.set(headers, value)).build();
  }
}
