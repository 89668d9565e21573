package dev.ambit.grpc;

import static java.util.Objects.requireNonNull;

import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.grpc.internal.CallBoundary;
import dev.ambit.lifespan.RunningLifespan;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;

/**
 * Runs all the callbacks of a call on one strand, begun from a lifespan's state, with the baggage
 * that the call brings. Its request scope ends when the call completes or is cancelled.
 */
public final class AmbitServerInterceptor implements ServerInterceptor {
  private final CallBoundary boundary;

  /** Makes an interceptor that accepts what {@code baggage} lists, which may be nothing. */
  public AmbitServerInterceptor(RunningLifespan lifespan, AllowedBaggage baggage) {
    requireNonNull(baggage, "baggage");
    boundary =
        new CallBoundary(
            requireNonNull(lifespan, "lifespan"),
            (start, call, headers) -> baggage.extract(start, Headers.baggageOf(headers)));
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    return boundary.interceptCall(call, headers, next);
  }
}
