package dev.ambit.shop;

import static java.util.Objects.requireNonNull;

import com.github.mustachejava.DefaultMustacheFactory;
import com.github.mustachejava.MustacheFactory;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Objects;

/** Renders the templates, which escape every value. */
final class Pages {
  private static final MustacheFactory TEMPLATES = new DefaultMustacheFactory("pages");

  private Pages() {}

  static void render(HttpServletResponse response, String page, Map<String, ?> model)
      throws IOException {
    response.setContentType("text/html;charset=UTF-8");
    response.setHeader("Content-Security-Policy", "default-src 'self'");
    Map<String, ?> everyPage =
        Map.of("tenant", Shop.TENANT.orElse("none"), "customer", Shop.CUSTOMER.name());
    TEMPLATES
        .compile(page + ".html")
        .execute(response.getWriter(), new Object[] {everyPage, model});
  }

  /** The container's ERROR dispatch, which still sees the failed request's tenant. */
  static void error(HttpServletRequest request, HttpServletResponse response) throws IOException {
    String message = Objects.toString(request.getAttribute(RequestDispatcher.ERROR_MESSAGE), "");
    if (response.getStatus() >= 500) {
      message = "Something went wrong. The server's log has the details.";
    } else if (message.isEmpty()) {
      message = "There is nothing at this address.";
    }
    render(response, "error", Map.of("title", "Error " + response.getStatus(), "message", message));
  }

  static void stylesheet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    response.setContentType("text/css");
    try (InputStream css = requireNonNull(Pages.class.getResourceAsStream("/pages/shop.css"))) {
      css.transferTo(response.getOutputStream());
    }
  }
}
