package dev.ambit.spring.internal.hosts.mvc;

import dev.ambit.spring.internal.toolbar.RoutePanel;
import dev.ambit.spring.internal.toolbar.SpringState;
import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Timeline;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.validation.BindingResult;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.support.RequestContextUtils;

/** Follows a request through Spring MVC. */
record MvcEvents(SpringState state) implements HandlerInterceptor {
  private static final String RENDERING = Rendering.class.getName();

  private record Rendering(String view, long began) {}

  @Override
  public boolean preHandle(
      HttpServletRequest request, HttpServletResponse response, Object handler) {
    RoutePanel.handled(
        prefixOf(request),
        request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE),
        handler);
    state.note();
    return true;
  }

  @Override
  public void postHandle(
      HttpServletRequest request,
      HttpServletResponse response,
      Object handler,
      @Nullable ModelAndView result) {
    state.note();
    RecordingData recording = RecordingData.current().orElse(null);
    if (recording != null && result != null && !result.wasCleared()) {
      String view =
          result.getView() == null
              ? Masks.url(Text.clip(result.getViewName(), 200))
              : result.getView().getClass().getSimpleName();
      RoutePanel.note(prefixOf(request) + "View", view);
      RoutePanel.names(
          prefixOf(request) + "Model",
          result.getModel().keySet().stream()
              .filter(name -> !name.startsWith(BindingResult.MODEL_KEY_PREFIX))
              .toList());
      request.setAttribute(RENDERING, new Rendering(view, recording.now()));
    }
  }

  @Override
  public void afterCompletion(
      HttpServletRequest request,
      HttpServletResponse response,
      Object handler,
      @Nullable Exception failure) {
    RecordingData recording = RecordingData.current().orElse(null);
    if (recording == null) {
      return;
    }
    if (request.getAttribute(RENDERING) instanceof Rendering rendering) {
      request.removeAttribute(RENDERING);
      long took = recording.now() - rendering.began;
      recording.timeline().place("render", rendering.view, Timeline.threadName(), rendering.began);
      recording.timeline().spend("rendering", took);
      RoutePanel.note(prefixOf(request) + "Render time", Text.millis(took));
    }
    RoutePanel.names(
        "Flash attributes received", namesIn(RequestContextUtils.getInputFlashMap(request)));
    RoutePanel.names(
        "Flash attributes sent", namesIn(RequestContextUtils.getOutputFlashMap(request)));
    try {
      HttpSession session = request.getSession(false);
      RoutePanel.names(
          "Session attributes",
          session == null ? List.of() : Collections.list(session.getAttributeNames()));
    } catch (IllegalStateException invalidated) {
      RoutePanel.note("Session", "ended");
    }
  }

  private static Collection<String> namesIn(@Nullable Map<String, ?> attributes) {
    return attributes == null ? List.of() : attributes.keySet();
  }

  private static String prefixOf(HttpServletRequest request) {
    return request.getDispatcherType() == DispatcherType.ERROR ? "Error page: " : "";
  }

  /**
   * Resolves nothing. It sees an exception while the frames of the application's filters are still
   * open.
   */
  public static final class Exceptions implements HandlerExceptionResolver, Ordered {
    @Override
    public @Nullable ModelAndView resolveException(
        HttpServletRequest request,
        HttpServletResponse response,
        @Nullable Object handler,
        Exception failure) {
      RecordingData.current().ifPresent(recording -> recording.postMortem().leaving(failure));
      return null;
    }

    @Override
    public int getOrder() {
      return HIGHEST_PRECEDENCE;
    }
  }
}
