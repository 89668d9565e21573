package dev.ambit.servlet.internal.request;

import static java.util.Objects.requireNonNull;

import dev.ambit.servlet.internal.context.SharedContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Stands just before the servlet and notes what the filters have bound. Their frames will have
 * ended by the time an error page or an async dispatch needs those values.
 */
final class InnermostFilter implements Filter {
  private @Nullable WebApplication application;

  @Override
  public void init(FilterConfig config) {
    application = WebApplication.of(config.getServletContext());
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    Exchange exchange = requireNonNull(application).exchangeOf(request);
    SharedContext.Turn turn =
        exchange == null || request.getDispatcherType() == DispatcherType.INCLUDE
            ? null
            : exchange.context.turn();
    if (exchange == null || turn == null || !turn.enterServlet()) {
      chain.doFilter(request, response);
      return;
    }
    exchange.session.use((HttpServletRequest) request);
    boolean failed = true;
    try {
      chain.doFilter(request, response);
      failed = false;
    } finally {
      turn.leaveServlet(failed || exchange.goesOnAfter(request, (HttpServletResponse) response));
    }
  }
}
