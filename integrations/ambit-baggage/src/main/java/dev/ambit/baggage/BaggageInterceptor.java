package dev.ambit.baggage;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Objects;
import org.springframework.http.HttpRequest;
import org.springframework.http.client.ClientHttpRequestExecution;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.ClientHttpResponse;

/**
 * Adds the listed variables to the requests of a Spring {@code RestClient} or {@code RestTemplate}.
 */
public final class BaggageInterceptor implements ClientHttpRequestInterceptor {
  private final AllowedBaggage baggage;

  /** Makes an interceptor that sends what {@code baggage} lists. */
  public BaggageInterceptor(AllowedBaggage baggage) {
    this.baggage = requireNonNull(baggage, "baggage");
  }

  @Override
  public ClientHttpResponse intercept(
      HttpRequest request, byte[] body, ClientHttpRequestExecution execution) throws IOException {
    // Unlike get and getOrEmpty, this has one signature in Spring 6 and 7.
    baggage
        .injectFor(
            Objects.toString(request.getURI().getHost(), ""),
            request.getHeaders().getValuesAsList(AllowedBaggage.HEADER))
        .ifPresent(
            value -> {
              request.getHeaders().set(AllowedBaggage.HEADER, value);
              if (value.isEmpty()) {
                request
                    .getHeaders()
                    .headerSet()
                    .removeIf(header -> header.getKey().equalsIgnoreCase(AllowedBaggage.HEADER));
              }
            });
    return execution.execute(request, body);
  }
}
