package dev.ambit.toolbar;

import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One recorded HTTP request, across its dispatches. It lives only as long as the request. */
final class Visit {
  private static final String ID_HEADER = "X-Ambit-Request";
  private static final String TIMING_HEADER = "Server-Timing";

  final Recording recording;
  final Injection injection;
  final @Nullable Excerpt responseBody;

  private final @Nullable Excerpt requestBody;
  private volatile boolean timed;

  Visit(Recording recording, HttpServletRequest request, boolean bodies) {
    this.recording = recording;
    this.injection = new Injection(request, recording.id());
    this.requestBody = bodies ? new Excerpt() : null;
    this.responseBody = bodies ? new Excerpt() : null;
    RequestPanel.arrived(recording, request);
  }

  HttpServletRequest watch(HttpServletRequest request) {
    boolean watched =
        request instanceof WatchedRequest
            || (request instanceof ServletRequestWrapper wrapper
                && wrapper.isWrapperFor(WatchedRequest.class));
    return requestBody == null || watched ? request : new WatchedRequest(request, requestBody);
  }

  /** An async dispatch may bring back the first dispatch's wrapper, under others. */
  HttpServletResponse watch(HttpServletResponse response) {
    boolean watched =
        response instanceof WatchedResponse
            || (response instanceof ServletResponseWrapper wrapper
                && wrapper.isWrapperFor(WatchedResponse.class));
    return watched ? response : new WatchedResponse(response, this);
  }

  void identify(HttpServletResponse response) {
    if (!response.isCommitted()) {
      response.setHeader(ID_HEADER, recording.id());
    }
  }

  /** Adds the timing once, at the last moment that is sure to be before the headers are sent. */
  void stampTiming(HttpServletResponse response) {
    if (!timed && !response.isCommitted()) {
      timed = true;
      response.addHeader(TIMING_HEADER, TimerPanel.serverTiming(recording));
    }
  }

  /** Called when the body so far, and perhaps the headers, have been thrown away. */
  void startOver(HttpServletResponse response) {
    timed =
        response.getHeaders(TIMING_HEADER).stream()
            .anyMatch(value -> value.contains(recording.id()));
    injection.startOver(response);
    if (responseBody != null) {
      responseBody.clear();
    }
  }

  void end(HttpServletResponse response) {
    try {
      RequestPanel.answered(
          recording,
          response,
          injection.outcome(response),
          Objects.toString(requestBody, ""),
          Objects.toString(responseBody, ""));
    } finally {
      recording.timeline.requestEnds();
      recording.recorder.end(recording);
    }
  }
}
