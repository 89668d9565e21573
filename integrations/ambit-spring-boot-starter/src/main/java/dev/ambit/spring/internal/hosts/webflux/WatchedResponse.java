package dev.ambit.spring.internal.hosts.webflux;

import static java.util.Objects.requireNonNull;

import dev.ambit.toolbar.internal.http.BodyExcerpt;
import dev.ambit.toolbar.internal.http.RecordedExchange;
import dev.ambit.toolbar.internal.http.ResponseHead;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * A WebFlux response with the toolbar's headers and script added. It passes all on unchanged until
 * it is recorded.
 */
final class WatchedResponse extends ServerHttpResponseDecorator {
  private final Head head = new Head();
  private volatile @Nullable RecordedExchange exchange;

  /** The response calls itself committed while its last actions can still change the head. */
  private volatile boolean sent;

  WatchedResponse(ServerHttpResponse response) {
    super(response);
  }

  void recordIn(RecordedExchange recorded) {
    exchange = recorded;
    recorded.identify(head);
    beforeCommit(
        () ->
            Mono.fromRunnable(
                () -> {
                  recorded.identify(head);
                  recorded.stampTiming(head);
                }));
  }

  void answered() {
    requireNonNull(exchange).answered(head);
  }

  void noteRequestBody(DataBuffer buffer) {
    Optional.ofNullable(exchange)
        .map(recorded -> recorded.requestBody)
        .ifPresent(body -> body.add(bytesOf(buffer)));
  }

  @Override
  public Mono<Void> writeWith(Publisher<? extends DataBuffer> body) {
    RecordedExchange recorded = exchange;
    if (recorded == null) {
      return super.writeWith(body);
    }
    if (!MediaType.TEXT_HTML.equalsTypeAndSubtype(getHeaders().getContentType())) {
      BodyExcerpt excerpt = recorded.responseBody;
      return super.writeWith(
          excerpt == null
              ? body
              : body instanceof Mono<? extends DataBuffer> one
                  ? one.doOnNext(buffer -> excerpt.add(bytesOf(buffer)))
                  : Flux.from(body).doOnNext(buffer -> excerpt.add(bytesOf(buffer))));
    }
    return Flux.<DataBuffer>from(body)
        .switchOnFirst(
            (first, all) ->
                first.hasValue()
                    ? writePage(recorded, requireNonNull(first.get()), all)
                    : super.writeWith(all),
            false)
        .then();
  }

  /**
   * The script goes in as the last action before the head is sent, when the page's policy is known
   * and its length can still change.
   */
  private Mono<Void> writePage(RecordedExchange recorded, DataBuffer first, Flux<DataBuffer> all) {
    AtomicReference<byte @Nullable []> changedFirst = new AtomicReference<>();
    beforeCommit(
        () ->
            Mono.fromRunnable(
                () -> {
                  recorded.startOver(head);
                  recorded.injection.declare(getHeaders().getContentLength());
                  changedFirst.set(recorded.beforeWriting(bytesOf(first), head));
                  sent = true;
                }));
    return super.writeWith(
        Flux.concat(
            Mono.fromSupplier(() -> bufferFactory().wrap(new byte[0])),
            all.index(
                (index, buffer) ->
                    replaced(
                        buffer,
                        index == 0
                            ? changedFirst.get()
                            : recorded.isPassive(head)
                                ? null
                                : recorded.beforeWriting(bytesOf(buffer), head)))));
  }

  private DataBuffer replaced(DataBuffer buffer, byte @Nullable [] changed) {
    if (changed == null) {
      return buffer;
    }
    DataBufferUtils.release(buffer);
    return bufferFactory().wrap(changed);
  }

  private static ByteBuffer bytesOf(DataBuffer buffer) {
    ByteBuffer copy = ByteBuffer.allocate(buffer.readableByteCount());
    buffer.toByteBuffer(copy);
    return copy.clear();
  }

  private final class Head implements ResponseHead {
    @Override
    public int status() {
      return Optional.ofNullable(getStatusCode()).map(HttpStatusCode::value).orElse(200);
    }

    @Override
    public boolean isCommitted() {
      return sent;
    }

    @Override
    public Collection<String> headerNames() {
      return ReactiveRequestHead.namesIn(getHeaders());
    }

    @Override
    public Collection<String> headers(String name) {
      return ReactiveRequestHead.valuesIn(getHeaders(), name);
    }

    @Override
    public boolean hasContentLength() {
      return getHeaders().getContentLength() >= 0;
    }

    @Override
    public void setContentLength(long length) {
      getHeaders().setContentLength(length);
    }

    @Override
    public void setHeader(String name, String value) {
      getHeaders().set(name, value);
    }

    @Override
    public void addHeader(String name, String value) {
      getHeaders().add(name, value);
    }
  }
}
