package dev.ambit.spring.internal.hosts.security;

import dev.ambit.servlet.internal.request.Exchange;
import dev.ambit.servlet.internal.request.WebApplication;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;

/**
 * Keeps the login for an async dispatch. Spring Security loads it afresh for each dispatch, and so
 * loses one that a token filter set without saving it.
 */
record AsyncLoginFilter(SecurityLogins logins) implements Filter {
  private static final String SAVED =
      RequestAttributeSecurityContextRepository.DEFAULT_REQUEST_ATTR_NAME;

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    Exchange exchange = WebApplication.findExchange(request);
    if (exchange != null && exchange.context.isCurrent() && request.getAttribute(SAVED) == null) {
      SecurityContext carried = logins.current();
      Authentication login = carried.getAuthentication();
      if (login != null && !(login instanceof AnonymousAuthenticationToken)) {
        request.setAttribute(SAVED, carried);
      }
    }
    chain.doFilter(request, response);
  }
}
