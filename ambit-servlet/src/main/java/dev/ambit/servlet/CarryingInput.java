package dev.ambit.servlet;

import static java.util.Objects.requireNonNull;

import dev.ambit.servlet.internal.ForwardingInput;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;

/** A request body whose read listener is called back in the request's context. */
final class CarryingInput extends ForwardingInput {
  final Exchange exchange;

  CarryingInput(ServletInputStream delegate, Exchange exchange) {
    super(delegate);
    this.exchange = exchange;
  }

  @Override
  public void setReadListener(ReadListener listener) {
    requireNonNull(listener, "listener");
    exchange.share();
    delegate.setReadListener(
        new ReadListener() {
          @Override
          public void onDataAvailable() throws IOException {
            exchange.callBack(listener::onDataAvailable);
          }

          @Override
          public void onAllDataRead() throws IOException {
            exchange.callBack(listener::onAllDataRead);
          }

          @Override
          public void onError(Throwable failure) {
            exchange.callBack(() -> listener.onError(failure));
          }
        });
  }
}
