package dev.ambit.spring.internal.hosts.webflux;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ambit.boundary.internal.UnitOfWork;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.toolbar.Recorder;
import dev.ambit.toolbar.Toolbar;
import dev.ambit.toolbar.internal.http.RecordedExchange;
import dev.ambit.toolbar.internal.http.ToolbarParts;
import dev.ambit.toolbar.internal.recording.BackgroundWork;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Transport;
import dev.ambit.toolbar.internal.routes.RouteResponse;
import dev.ambit.toolbar.internal.routes.Routes;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Mono;

/**
 * Answers the toolbar's routes ahead of the application's filters, and has its other requests
 * recorded at the boundary.
 */
final class ReactiveToolbar implements Transport, AutoCloseable {

  private final @Nullable Recorder recorder;

  private final @Nullable ToolbarParts parts;
  private final List<Runnable> watches;

  /**
   * @param toolbar cannot be a bean here, since its methods name the servlet API
   */
  public ReactiveToolbar(Toolbar toolbar, RunningLifespan lifespan) {
    parts = ToolbarParts.of(toolbar).orElse(null);
    recorder = parts == null ? null : toolbar.recorder();
    watches =
        parts == null
            ? List.of()
            : List.of(
                parts.recordings().watch(this),
                parts.recordings().watch(new BackgroundWork(lifespan)));
  }

  /** Returns null if the toolbar is off. */
  public @Nullable Recorder recorder() {
    return recorder;
  }

  public void logLink(String address) {
    if (parts != null) {
      parts.guard().logLink(address);
    }
  }

  /**
   * Returns the handler for the server.
   *
   * @param application begins with the boundary
   */
  public HttpHandler around(HttpHandler application) {
    ToolbarParts on = parts;
    return on == null
        ? application
        : (request, response) -> {
          ReactiveRequestHead head = new ReactiveRequestHead(request);
          if (Routes.isOwn(head.pathInApplication())) {
            return (on.routes().needsBody(head) ? bodyOf(request) : Mono.just(new byte[0]))
                .flatMap(body -> send(on.routes().answer(head, body), response));
          }
          WatchedResponse watched = new WatchedResponse(response);

          return application.handle(new WatchedRequest(request, this, watched), watched);
        };
  }

  @Override
  public @Nullable String nameOf(UnitOfWork work, @Nullable Object origin) {
    if (parts == null || !(origin instanceof WatchedRequest request) || request.owner != this) {
      return null;
    }
    ReactiveRequestHead head = new ReactiveRequestHead(request);
    return parts.selection().records(head, head.pathInApplication())
        ? RecordedExchange.nameOf(head)
        : null;
  }

  @Override
  public void describe(RecordingData recording, UnitOfWork work, @Nullable Object origin) {
    WatchedRequest request = (WatchedRequest) requireNonNull(origin);
    WatchedResponse response = request.response;
    response.recordIn(
        new RecordedExchange(
            recording, new ReactiveRequestHead(request), requireNonNull(parts).bodies()));
    work.whenEnded(response::answered);
  }

  private static Mono<byte[]> bodyOf(ServerHttpRequest request) {
    return DataBufferUtils.join(
            DataBufferUtils.takeUntilByteCount(request.getBody(), Routes.LONGEST_BODY + 1))
        .map(
            buffer -> {
              byte[] bytes = new byte[buffer.readableByteCount()];
              DataBufferUtils.release(buffer.read(bytes));
              return bytes;
            })
        .defaultIfEmpty(new byte[0]);
  }

  private static Mono<Void> send(RouteResponse answer, ServerHttpResponse response) {
    response.setRawStatusCode(answer.status());
    answer.headers().forEach(response.getHeaders()::set);
    return answer.body().isEmpty()
        ? response.setComplete()
        : response.writeWith(
            Mono.fromSupplier(() -> response.bufferFactory().wrap(answer.body().getBytes(UTF_8))));
  }

  @Override
  public void close() {
    watches.forEach(Runnable::run);
    if (recorder != null) {
      recorder.close();
    }
  }
}
