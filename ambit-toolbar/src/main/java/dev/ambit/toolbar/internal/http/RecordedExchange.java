package dev.ambit.toolbar.internal.http;

import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panels.request.RequestPanel;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.routes.ForwardedPrefix;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One recorded HTTP request and its response. It lives only as long as the request. */
public final class RecordedExchange {
  private static final String ID_HEADER = "X-Ambit-Request";
  private static final String TIMING_HEADER = "Server-Timing";

  public final RecordingData recording;
  public final ScriptInjection injection;

  /** Null unless bodies are recorded. */
  public final @Nullable BodyExcerpt requestBody;

  public final @Nullable BodyExcerpt responseBody;
  private final RedirectMarks redirects;

  /** Tells a calling service's toolbar where this one is. */
  private final String path;

  private volatile boolean timed;

  /** The timing header, without the path, which came from the client. */
  private volatile @Nullable String timing;

  public RecordedExchange(RecordingData recording, RequestHead request, boolean bodies) {
    this.recording = recording;
    String publicPath = request.publicPath();
    this.path = publicPath.isEmpty() ? "" : ForwardedPrefix.or(publicPath, "");
    this.redirects = new RedirectMarks(recording, request);
    this.injection = new ScriptInjection(request, recording.id());
    this.requestBody = bodies ? new BodyExcerpt() : null;
    this.responseBody = bodies ? new BodyExcerpt() : null;
    recording
        .events(RequestPanel.Arrival.class)
        .add(
            () ->
                new RequestPanel.Arrival(
                    (request.isSecure() ? "https://" : "http://") + Text.clip(request.host(), 200),
                    request.contextPath(),
                    request.localPort(),
                    request.peer(),
                    request.protocol(),
                    request.server(),
                    RequestPanel.headers(request.headerNames(), request::headers, value -> false)));
  }

  /** Returns the method and the masked URL, which name a recording. */
  public static String nameOf(RequestHead request) {
    String query = request.query();
    return request.method()
        + " "
        + Masks.url(Text.clip(request.uri()))
        + (query == null ? "" : "?" + Masks.url(Text.clip(query)));
  }

  public void identify(ResponseHead response) {
    if (!response.isCommitted()) {
      response.setHeader(ID_HEADER, recording.id());
    }
  }

  /**
   * Adds the time so far, once, at the last moment that is sure to be before the headers are sent.
   * The bar reads the id from that header.
   */
  public void stampTiming(ResponseHead response) {
    if (!timed && !response.isCommitted()) {
      timed = true;
      OptionalLong cpu = recording.timeline().cpu();
      String times =
          "wall;dur="
              + millis(recording.now())
              + (cpu.isPresent() ? ", cpu;dur=" + millis(cpu.getAsLong()) : "")
              + ", ambit;desc=\""
              + recording.id()
              + "\"";
      timing = times;
      response.addHeader(
          TIMING_HEADER, path.isEmpty() ? times : times + ", ambit-path;desc=\"" + path + "\"");
    }
  }

  /** Called when the body so far, and perhaps the headers, have been thrown away. */
  public void startOver(ResponseHead response) {
    timed =
        response.headers(TIMING_HEADER).stream().anyMatch(value -> value.contains(recording.id()));
    injection.startOver(response);
    if (responseBody != null) {
      responseBody.clear();
    }
  }

  /** Tells whether what is written from now on can pass unseen. */
  public boolean isPassive(ResponseHead response) {
    stampTiming(response);
    return injection.isDecided() && responseBody == null;
  }

  /**
   * Notes bytes that are about to be written. Returns them with the script, or null to keep them.
   */
  public byte @Nullable [] beforeWriting(ByteBuffer bytes, ResponseHead response) {
    stampTiming(response);
    if (responseBody != null) {
      responseBody.add(bytes.duplicate());
    }
    return injection.into(bytes, response);
  }

  /** Notes text that is about to be written, and returns what to write in its place. */
  public String beforeWriting(String text, Supplier<Charset> charset, ResponseHead response) {
    stampTiming(response);
    if (responseBody != null) {
      responseBody.add(text);
    }
    return injection.isDecided() ? text : injection.into(text, charset.get(), response);
  }

  /** Records the finished response. */
  public void answered(ResponseHead response) {
    redirects.answered(response);
    recording
        .events(RequestPanel.Outcome.class)
        .add(
            () ->
                new RequestPanel.Outcome(
                    response.status(),
                    injection.outcome(response),
                    RequestPanel.headers(
                        response.headerNames(),
                        response::headers,
                        value -> value.equals(recording.id()) || value.equals(timing)),
                    requestBody == null ? null : requestBody.recorded(),
                    Objects.toString(responseBody, "")));
  }

  private static String millis(long nanos) {
    return BigDecimal.valueOf(nanos / 1000, 3).toPlainString();
  }
}
