package dev.ambit.grpc;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.baggage.AllowedBaggage;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ForwardingClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;

/**
 * Sends the listed variables with each call, and runs its callbacks in the context that started it.
 */
public final class AmbitClientInterceptor implements ClientInterceptor {
  private final AllowedBaggage baggage;

  /** Makes an interceptor that sends what {@code baggage} lists, which may be nothing. */
  public AmbitClientInterceptor(AllowedBaggage baggage) {
    this.baggage = requireNonNull(baggage, "baggage");
  }

  @Override
  public <Q, R> ClientCall<Q, R> interceptCall(
      MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
    return new ForwardingClientCall.SimpleForwardingClientCall<>(next.newCall(method, options)) {
      @Override
      public void start(ClientCall.Listener<R> listener, Metadata headers) {
        baggage
            .inject(Headers.baggageOf(headers))
            .ifPresent(
                value -> {
                  headers.discardAll(Headers.BAGGAGE);
                  headers.put(Headers.BAGGAGE, value);
                });
        super.start(inContext(listener, Context.capture()), headers);
      }
    };
  }

  private static <R> ClientCall.Listener<R> inContext(
      ClientCall.Listener<R> listener, Context context) {
    return new ClientCall.Listener<>() {
      @Override
      public void onHeaders(Metadata headers) {
        context.run(() -> listener.onHeaders(headers));
      }

      @Override
      public void onMessage(R message) {
        context.run(() -> listener.onMessage(message));
      }

      @Override
      public void onReady() {
        context.run(listener::onReady);
      }

      @Override
      public void onClose(Status status, Metadata trailers) {
        context.run(() -> listener.onClose(status, trailers));
      }
    };
  }
}
