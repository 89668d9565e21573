package dev.ambit.testing;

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

/** Builds small web applications from lambdas. */
public final class Web {
  private Web() {}

  /** A servlet's work. */
  public interface Handler {
    void handle(HttpServletRequest request, HttpServletResponse response) throws Exception;
  }

  public static void route(ServletContext application, String path, Handler handler) {
    ServletRegistration.Dynamic servlet = application.addServlet(path, new HandlerServlet(handler));
    servlet.setAsyncSupported(true);
    servlet.addMapping(path);
  }

  /** Adds a filter after the others, for the given dispatches or else for REQUEST alone. */
  public static void filter(
      ServletContext application, String path, Filter filter, DispatcherType... types) {
    FilterRegistration.Dynamic added =
        application.addFilter("filter-" + application.getFilterRegistrations().size(), filter);
    added.setAsyncSupported(true);
    added.addMappingForUrlPatterns(EnumSet.of(DispatcherType.REQUEST, types), true, path);
  }

  private static final class HandlerServlet extends HttpServlet {
    private static final long serialVersionUID = 1;
    private final transient Handler handler;

    HandlerServlet(Handler handler) {
      this.handler = handler;
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException {
      try {
        handler.handle(request, response);
      } catch (IOException | ServletException | RuntimeException e) {
        throw e;
      } catch (Exception e) {
        throw new ServletException(e);
      }
    }
  }
}
