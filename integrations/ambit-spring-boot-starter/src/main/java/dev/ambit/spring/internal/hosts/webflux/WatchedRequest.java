package dev.ambit.spring.internal.hosts.webflux;

import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import reactor.core.publisher.Flux;

/** Brings a request's response to the boundary, and notes the start of its body. */
final class WatchedRequest extends ServerHttpRequestDecorator {
  final ReactiveToolbar owner;
  final WatchedResponse response;

  WatchedRequest(ServerHttpRequest request, ReactiveToolbar owner, WatchedResponse response) {
    super(request);
    this.owner = owner;
    this.response = response;
  }

  @Override
  public Flux<DataBuffer> getBody() {
    return super.getBody().doOnNext(response::noteRequestBody);
  }
}
