package dev.ambit.servlet.internal.async;

import static java.util.Objects.requireNonNull;

import dev.ambit.servlet.internal.ForwardingOutput;
import dev.ambit.servlet.internal.context.RequestContext;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;

/** A response body whose write listener is called back in the request's context. */
final class CarryingOutput extends ForwardingOutput {
  final RequestContext owner;

  CarryingOutput(ServletOutputStream delegate, RequestContext owner) {
    super(delegate);
    this.owner = owner;
  }

  @Override
  public void setWriteListener(WriteListener listener) {
    requireNonNull(listener, "listener");
    owner.share();
    delegate.setWriteListener(
        new WriteListener() {
          @Override
          public void onWritePossible() throws IOException {
            owner.callBack(listener::onWritePossible);
          }

          @Override
          public void onError(Throwable failure) {
            owner.callBack(() -> listener.onError(failure));
          }
        });
  }
}
