package dev.ambit.toolbar;

import static java.util.Objects.requireNonNull;

import dev.ambit.servlet.AmbitFilter;
import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Records each request, and answers the toolbar's own ahead of the application's filters. */
final class ToolbarFilter implements Filter {
  private static final String ATTRIBUTE = Visit.class.getName();

  /** Where containers and Spring leave an exception that they have handled. */
  private static final List<String> FAILURES =
      List.of(
          RequestDispatcher.ERROR_EXCEPTION,
          "org.springframework.web.servlet.DispatcherServlet.EXCEPTION");

  final Recorder recorder;
  final Guard guard;
  final Routes routes;

  private final List<String> excluded;
  private final boolean bodies;

  ToolbarFilter(Recorder recorder, Guard guard, List<String> excluded, boolean bodies) {
    this.recorder = recorder;
    this.guard = guard;
    this.routes = new Routes(recorder, guard);
    this.excluded = excluded;
    this.bodies = bodies;
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    HttpServletRequest http = (HttpServletRequest) request;
    HttpServletResponse reply = (HttpServletResponse) response;
    Visit visit = (Visit) request.getAttribute(ATTRIBUTE);
    if (request.getDispatcherType() == DispatcherType.REQUEST) {
      guard.logLink(http);
      if (http.getServletPath().equals(Toolbar.PATH)) {
        routes.service(http, reply);
        return;
      }
      visit =
          isExcluded(http.getServletPath() + Objects.toString(http.getPathInfo(), ""))
              ? null
              : begin(http, reply);
    }
    if (visit == null) {
      chain.doFilter(request, response);
    } else if (request.getDispatcherType() == DispatcherType.FORWARD) {
      visit.startOver(reply); // Jetty empties the buffer behind the wrapper's back
      chain.doFilter(request, response);
    } else {
      record(visit, http, reply, chain);
    }
  }

  private Visit begin(HttpServletRequest request, HttpServletResponse response) {
    AtomicReference<@Nullable Visit> begun = new AtomicReference<@Nullable Visit>();
    // First, so that nothing is begun if the request has no context.
    AmbitFilter.whenEnded(request, () -> requireNonNull(begun.get()).end(response));
    String query = request.getQueryString();
    Recording recording =
        recorder.begin(
            request.getMethod()
                + " "
                + Masks.url(Text.clip(request.getRequestURI()))
                + (query == null ? "" : "?" + Masks.url(Text.clip(query))));
    Visit visit = new Visit(recording, request, bodies);
    begun.set(visit);
    request.setAttribute(ATTRIBUTE, visit);
    return visit;
  }

  private static void record(
      Visit visit, HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    Recording recording = visit.recording;
    if (request.getDispatcherType() == DispatcherType.ERROR && !response.isCommitted()) {
      visit.startOver(response);
    }
    visit.identify(response);
    try (Timeline.Span span = recording.timeline.open(request.getDispatcherType() + " dispatch")) {
      noteHandledFailure(recording, request);
      chain.doFilter(visit.watch(request), visit.watch(response));
      noteHandledFailure(recording, request);
    } catch (Throwable failure) {
      recording.postMortem.fail(recording, failure);
      throw failure;
    } finally {
      visit.stampTiming(response);
    }
  }

  private static void noteHandledFailure(Recording recording, HttpServletRequest request) {
    for (String name : FAILURES) {
      if (request.getAttribute(name) instanceof Throwable failure) {
        recording.postMortem.fail(recording, failure);
      }
    }
  }

  private boolean isExcluded(String path) {
    for (String pattern : excluded) {
      boolean matches =
          pattern.startsWith("*")
              ? path.endsWith(pattern.substring(1))
              : pattern.endsWith("/*")
                  ? (path + "/").startsWith(pattern.substring(0, pattern.length() - 1))
                  : path.equals(pattern);
      if (matches) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void destroy() {
    recorder.close();
  }
}
