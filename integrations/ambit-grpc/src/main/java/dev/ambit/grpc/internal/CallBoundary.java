package dev.ambit.grpc.internal;

import dev.ambit.Context;
import dev.ambit.Strand;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.boundary.internal.UnitOfWork;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.spi.internal.Captures;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;

/** Makes each call that a server takes a unit of work, on one strand. */
public class CallBoundary implements ServerInterceptor {
  /** Adds what a call brings to its context. */
  public interface Reader {
    Context read(Context start, ServerCall<?, ?> call, Metadata headers);
  }

  private final Boundary boundary;
  private final Reader reader;

  public CallBoundary(RunningLifespan lifespan, Reader reader) {
    this.boundary = new Boundary(lifespan);
    this.reader = reader;
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    UnitOfWork request =
        boundary.tryBegin(
            call.getMethodDescriptor().getFullMethodName(),
            Strand.class,
            start -> reader.read(Captures.beginning(start), call, headers));
    if (request == null) {
      call.close(Status.UNAVAILABLE.withDescription("The server is stopping."), new Metadata());
      return new ServerCall.Listener<>() {};
    }
    try {
      Strand strand = request.context().strand();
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
