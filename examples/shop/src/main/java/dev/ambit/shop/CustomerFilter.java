package dev.ambit.shop;

import dev.ambit.registry.Registry;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;

/** Registers the customer named by X-Customer until the request ends. It stands in for a login. */
final class CustomerFilter implements Filter {
  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    String name = ((HttpServletRequest) request).getHeader("X-Customer");
    if (name != null) {
      Registry.current().register(Shop.CURRENT_CUSTOMER, new Customer(name));
    }
    chain.doFilter(request, response);
  }
}
