package dev.ambit.toolbar.internal.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ambit.toolbar.internal.routes.RouteResponse;
import dev.ambit.toolbar.internal.routes.Routes;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Serves the toolbar's routes. */
@SuppressWarnings("serial") // never serialized
final class RoutesServlet extends HttpServlet {
  private final Routes routes;

  RoutesServlet(Routes routes) {
    this.routes = routes;
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    ServletRequestHead head = new ServletRequestHead(request);
    RouteResponse answer =
        routes.answer(
            head,
            routes.needsBody(head)
                ? request.getInputStream().readNBytes(Routes.LONGEST_BODY + 1)
                : new byte[0]);
    response.setStatus(answer.status());
    answer.headers().forEach(response::setHeader);
    response.getOutputStream().write(answer.body().getBytes(UTF_8));
  }
}
