package dev.ambit.shop;

import dev.ambit.Frame;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Binds the tenant for the rest of the request: from the X-Tenant header, else from {@code
 * ?tenant=}, which a cookie then remembers. A real shop would authenticate it.
 */
final class TenantFilter implements Filter {
  private static final int LONGEST = 64;

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    HttpServletRequest http = (HttpServletRequest) request;
    HttpServletResponse reply = (HttpServletResponse) response;
    String chosen = http.getParameter("tenant");
    String tenant =
        Stream.of(http.getHeader("X-Tenant"), chosen, remembered(http))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse("acme");
    if (tenant.isBlank() || tenant.length() > LONGEST) {
      reply.sendError(
          400, "A tenant's name has 1 to " + LONGEST + " characters. Try X-Tenant: acme.");
      return;
    }
    if (tenant.equals(chosen) && tenant.matches("[a-z]+")) {
      Cookie cookie = new Cookie("tenant", tenant);
      cookie.setHttpOnly(true);
      cookie.setPath("/");
      reply.addCookie(cookie);
    }
    try (Frame frame = Shop.TENANT.bind(tenant)) {
      chain.doFilter(request, response);
    }
  }

  private static @Nullable String remembered(HttpServletRequest request) {
    return Stream.ofNullable(request.getCookies())
        .flatMap(Arrays::stream)
        .filter(cookie -> cookie.getName().equals("tenant"))
        .map(Cookie::getValue)
        .findFirst()
        .orElse(null);
  }
}
