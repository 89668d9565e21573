package dev.ambit.spring.internal.baggage;

import dev.ambit.baggage.AllowedBaggage;
import java.util.Objects;
import java.util.function.Supplier;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientRequestObservationContext;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/** Adds the baggage of whoever subscribes to a WebClient's call. */
record WebClients(Supplier<AllowedBaggage> baggage) implements ExchangeFilterFunction {
  Object adopt(Object bean) {
    if (bean instanceof WebClient.Builder builder) {
      addTo(builder);
    } else if (bean instanceof WebClient client
        && client.getClass().getName().endsWith(".DefaultWebClient")) {
      WebClient.Builder copy = client.mutate();
      return addTo(copy) ? copy.build() : client;
    }
    return bean;
  }

  private boolean addTo(WebClient.Builder builder) {
    boolean[] added = {false};
    builder.filters(all -> added[0] = !all.contains(this) && all.add(this));
    return added[0];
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
    return ClientRequest.from(request)
        .headers(
            headers -> {
              headers
                  .headerSet()
                  .removeIf(header -> header.getKey().equalsIgnoreCase(AllowedBaggage.HEADER));
              if (!value.isEmpty()) {
                headers.set(AllowedBaggage.HEADER, value);
              }
            })
        .build();
  }
}
