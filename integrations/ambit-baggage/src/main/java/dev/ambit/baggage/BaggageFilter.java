package dev.ambit.baggage;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.Frame;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.Collections;
import java.util.List;

/** Binds the listed variables that a servlet request brings. Put it after Ambit's filter. */
public final class BaggageFilter implements Filter {
  private final AllowedBaggage baggage;

  /** Makes a filter that accepts what {@code baggage} lists. */
  public BaggageFilter(AllowedBaggage baggage) {
    this.baggage = requireNonNull(baggage, "baggage");
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    // A later dispatch must keep what the application has made of the claim since.
    List<String> values =
        request.getDispatcherType() == DispatcherType.REQUEST
            ? Collections.list(((HttpServletRequest) request).getHeaders(AllowedBaggage.HEADER))
            : List.of();
    try (Frame frame =
        values.isEmpty()
            ? null
            : baggage.extractFrom(request.getRemoteAddr(), Context.capture(), values).enter()) {
      chain.doFilter(request, response);
    }
  }
}
