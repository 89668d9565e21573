package com.acme.billing;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

@Component
class Tenants extends OncePerRequestFilter {
  static final ThreadLocal<String> CURRENT = new ThreadLocal<>();

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    CURRENT.set(request.getHeader("X-Tenant")); // a real one checks it against the login
    try {
      chain.doFilter(request, response);
    } finally {
      CURRENT.remove();
    }
  }
}
