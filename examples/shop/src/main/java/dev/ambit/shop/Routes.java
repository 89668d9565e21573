package dev.ambit.shop;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;

/** Registers methods as servlets, in place of a web framework. */
final class Routes {
  static final String ERROR_PAGE = "/error";

  private final ServletContext application;

  Routes(ServletContext application) {
    this.application = application;
  }

  interface Handler {
    void handle(HttpServletRequest request, HttpServletResponse response) throws Exception;
  }

  void filter(Filter filter) {
    FilterRegistration.Dynamic added =
        application.addFilter(filter.getClass().getSimpleName(), filter);
    added.setAsyncSupported(true);
    added.addMappingForUrlPatterns(EnumSet.of(DispatcherType.REQUEST), true, "/*");
  }

  void get(String path, Handler handler) {
    add(path, List.of("GET", "HEAD"), handler);
  }

  void post(String path, Handler handler) {
    add(path, List.of("POST"), handler);
  }

  /** Also makes every other address a 404 that passes through the filters. */
  void errorPage(Handler handler) {
    add(ERROR_PAGE, List.of("GET", "HEAD"), handler);
    get("/", (request, response) -> response.sendError(404));
  }

  private void add(String path, List<String> methods, Handler handler) {
    ServletRegistration.Dynamic servlet =
        application.addServlet("route " + path, new Route(methods, handler));
    servlet.setAsyncSupported(true);
    servlet.addMapping(path);
  }

  @SuppressWarnings("serial") // never serialized
  private static final class Route extends HttpServlet {
    private final List<String> methods;
    private final Handler handler;

    Route(List<String> methods, Handler handler) {
      this.methods = methods;
      this.handler = handler;
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException {
      if (request.getDispatcherType() == DispatcherType.REQUEST
          && !methods.contains(request.getMethod())) {
        response.setHeader("Allow", String.join(", ", methods));
        response.sendError(405, "This address takes " + String.join(" and ", methods) + ".");
        return;
      }
      try {
        handler.handle(request, response);
      } catch (IOException | RuntimeException e) {
        throw e;
      } catch (Exception e) {
        throw new ServletException(e);
      }
    }
  }
}
