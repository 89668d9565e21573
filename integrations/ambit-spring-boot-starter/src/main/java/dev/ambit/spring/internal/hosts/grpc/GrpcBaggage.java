package dev.ambit.spring.internal.hosts.grpc;

import dev.ambit.Context;
import dev.ambit.grpc.internal.CallBoundary;
import dev.ambit.spring.internal.toolbar.OutgoingPanel;
import dev.ambit.spring.internal.transports.Baggage;
import dev.ambit.spring.internal.transports.ListedValues;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ForwardingClientCall;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import org.springframework.core.Ordered;

/**
 * Reads and writes the baggage of calls. Being last, it comes after tracing has written the header.
 */
record GrpcBaggage(Baggage baggage) implements ClientInterceptor, CallBoundary.Reader, Ordered {
  private static final Metadata.Key<String> HEADER =
      Metadata.Key.of(ListedValues.HEADER, Metadata.ASCII_STRING_MARSHALLER);

  @Override
  public Context read(Context start, ServerCall<?, ?> call, Metadata headers) {
    String peer =
        call.getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR)
                    instanceof InetSocketAddress address
                && address.getAddress() != null
            ? address.getAddress().getHostAddress()
            : null;
    return headers.containsKey(HEADER)
        ? baggage.get().extractFrom(peer, start, valuesIn(headers))
        : start;
  }

  @Override
  public <Q, R> ClientCall<Q, R> interceptCall(
      MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
    return new ForwardingClientCall.SimpleForwardingClientCall<>(next.newCall(method, options)) {
      @Override
      public void start(Listener<R> listener, Metadata headers) {
        baggage
            .get()
            .injectFor(next.authority().replaceFirst(":\\d+$", ""), valuesIn(headers))
            .ifPresent(
                value -> {
                  headers.discardAll(HEADER);
                  if (!value.isEmpty()) {
                    headers.put(HEADER, value);
                  }
                });
        OutgoingPanel.sent(
            "gRPC " + method.getFullMethodName(), String.join(",", valuesIn(headers)));
        super.start(listener, headers);
      }
    };
  }

  @Override
  public int getOrder() {
    return LOWEST_PRECEDENCE;
  }

  private static Iterable<String> valuesIn(Metadata headers) {
    return Objects.requireNonNullElse(headers.getAll(HEADER), List.of());
  }
}
