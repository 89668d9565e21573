package dev.ambit.spring.internal.hosts.feign;

import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.spring.internal.toolbar.OutgoingPanel;
import feign.Capability;
import feign.Client;
import feign.Request;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.core.Ordered;

/**
 * Adds the baggage to OpenFeign's calls. Being first, it is innermost, and so comes after tracing
 * has written the header.
 */
public record FeignBaggage(AllowedBaggage baggage) implements Capability, Ordered {
  private static final Pattern HOST = Pattern.compile("\\w+://(?:[^/?#]*@)?(\\[[^]]*]|[^/?#:]*)");

  @Override
  public Client enrich(Client client) {
    return (request, options) -> {
      Map<String, Collection<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      headers.putAll(request.headers());
      Matcher host = HOST.matcher(request.url());
      baggage
          .injectFor(
              host.lookingAt() ? host.group(1) : "",
              headers.getOrDefault(AllowedBaggage.HEADER, List.of()))
          .ifPresent(
              value ->
                  headers.compute(
                      AllowedBaggage.HEADER,
                      (name, earlier) -> value.isEmpty() ? null : List.of(value)));
      OutgoingPanel.sent(
          request.httpMethod() + " " + request.url(),
          String.join(",", headers.getOrDefault(AllowedBaggage.HEADER, List.of())));
      return client.execute(
          Request.create(
              request.httpMethod(),
              request.url(),
              headers,
              request.body(),
              request.charset(),
              request.requestTemplate()),
          options);
    };
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }
}
