package dev.ambit.grpc;

import dev.ambit.baggage.AllowedBaggage;
import io.grpc.Metadata;
import java.util.List;
import java.util.Objects;

/** The baggage header in gRPC's metadata. */
final class Headers {
  static final Metadata.Key<String> BAGGAGE =
      Metadata.Key.of(AllowedBaggage.HEADER, Metadata.ASCII_STRING_MARSHALLER);

  private Headers() {}

  static Iterable<String> baggageOf(Metadata metadata) {
    return Objects.requireNonNullElse(metadata.getAll(BAGGAGE), List.of());
  }
}
