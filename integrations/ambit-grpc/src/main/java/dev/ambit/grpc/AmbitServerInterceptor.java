package dev.ambit.grpc;

import static java.util.Objects.requireNonNull;

import dev.ambit.Strand;
import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.boundary.internal.UnitOfWork;
import dev.ambit.lifespan.RunningLifespan;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;

/**
 * Runs all the callbacks of a call on one strand, begun from a lifespan's state, with the baggage
 * that the call brings. Its request scope ends when the call completes or is cancelled.
 */
public final class AmbitServerInterceptor implements ServerInterceptor {
  private final Boundary boundary;
  private final AllowedBaggage baggage;

  /** Makes an interceptor that accepts what {@code baggage} lists, which may be nothing. */
  public AmbitServerInterceptor(RunningLifespan lifespan, AllowedBaggage baggage) {
    this.boundary = new Boundary(requireNonNull(lifespan, "lifespan"));
    this.baggage = requireNonNull(baggage, "baggage");
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    UnitOfWork request = boundary.tryBegin(call.getMethodDescriptor().getFullMethodName());
    if (request == null) {
      call.close(Status.UNAVAILABLE.withDescription("The server is stopping."), new Metadata());
      return new ServerCall.Listener<>() {};
    }
    try {
      Strand strand =
          baggage
              .extract(request.context(), Headers.baggageOf(headers))
              .withBridgedState()
              .strand();
      return new Listener<>(
          strand.call(() -> request.watching(() -> next.startCall(call, headers))),
          strand,
          request);
    } catch (Throwable failure) {
      request.end(request.context());
      throw failure;
    }
  }

  /** gRPC makes these calls one at a time, and always ends with one of the last two. */
  private static final class Listener<Q> extends ServerCall.Listener<Q> {
    private final ServerCall.Listener<Q> delegate;
    private final Strand strand;
    private final UnitOfWork request;

    Listener(ServerCall.Listener<Q> delegate, Strand strand, UnitOfWork request) {
      this.delegate = delegate;
      this.strand = strand;
      this.request = request;
    }

    @Override
    public void onMessage(Q message) {
      run(() -> delegate.onMessage(message));
    }

    @Override
    public void onHalfClose() {
      run(delegate::onHalfClose);
    }

    @Override
    public void onReady() {
      run(delegate::onReady);
    }

    @Override
    public void onComplete() {
      last(delegate::onComplete);
    }

    @Override
    public void onCancel() {
      last(delegate::onCancel);
    }

    private void run(Runnable callback) {
      strand.call(
          () ->
              request.watching(
                  () -> {
                    callback.run();
                    return callback;
                  }));
    }

    private void last(Runnable callback) {
      try {
        run(callback);
      } finally {
        request.end(strand.snapshot());
      }
    }
  }
}
