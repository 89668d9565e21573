package dev.ambit.spring.internal.hosts.servlet;

import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.baggage.BaggageFilter;
import dev.ambit.spring.internal.transports.Baggage;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a servlet request's baggage, and hides the listed keys of a caller who is not believed. */
final class InboundBaggage implements Filter {
  private final Baggage baggage;
  private final Filter reader;

  InboundBaggage(Baggage baggage) {
    this.baggage = baggage;
    reader = new BaggageFilter(baggage.get());
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    HttpServletRequest http = (HttpServletRequest) request;
    Optional<String> rest =
        baggage.withoutDisbelieved(
            request.getRemoteAddr(), Collections.list(http.getHeaders(AllowedBaggage.HEADER)));
    reader.doFilter(
        request,
        response,
        rest.isEmpty()
            ? chain
            : (same, reply) -> chain.doFilter(new WithHeader(http, rest.get()), reply));
  }

  private static final class WithHeader extends HttpServletRequestWrapper {
    private final List<String> values;

    WithHeader(HttpServletRequest request, String value) {
      super(request);
      values = value.isEmpty() ? List.of() : List.of(value);
    }

    @Override
    public @Nullable String getHeader(String name) {
      return isIt(name) ? values.stream().findFirst().orElse(null) : super.getHeader(name);
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
      return isIt(name) ? Collections.enumeration(values) : super.getHeaders(name);
    }

    @Override
    public Enumeration<String> getHeaderNames() {
      return Collections.enumeration(
          Collections.list(super.getHeaderNames()).stream()
              .filter(name -> !isIt(name) || !values.isEmpty())
              .toList());
    }

    private static boolean isIt(String name) {
      return AllowedBaggage.HEADER.equalsIgnoreCase(name);
    }
  }
}
