package dev.ambit.servlet.internal.async;

import static java.util.Objects.requireNonNull;

import dev.ambit.servlet.internal.ForwardingInput;
import dev.ambit.servlet.internal.context.RequestContext;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;

/** A request body whose read listener is called back in the request's context. */
final class CarryingInput extends ForwardingInput {
  final RequestContext owner;

  CarryingInput(ServletInputStream delegate, RequestContext owner) {
    super(delegate);
    this.owner = owner;
  }

  @Override
  public void setReadListener(ReadListener listener) {
    requireNonNull(listener, "listener");
    owner.share();
    delegate.setReadListener(
        new ReadListener() {
          @Override
          public void onDataAvailable() throws IOException {
            owner.callBack(listener::onDataAvailable);
          }

          @Override
          public void onAllDataRead() throws IOException {
            owner.callBack(listener::onAllDataRead);
          }

          @Override
          public void onError(Throwable failure) {
            owner.callBack(() -> listener.onError(failure));
          }
        });
  }
}
