package dev.ambit.servlet;

import static java.util.Objects.requireNonNull;

import dev.ambit.servlet.internal.ForwardingOutput;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;

/** A response body whose write listener is called back in the request's context. */
final class CarryingOutput extends ForwardingOutput {
  final Exchange exchange;

  CarryingOutput(ServletOutputStream delegate, Exchange exchange) {
    super(delegate);
    this.exchange = exchange;
  }

  @Override
  public void setWriteListener(WriteListener listener) {
    requireNonNull(listener, "listener");
    exchange.share();
    delegate.setWriteListener(
        new WriteListener() {
          @Override
          public void onWritePossible() throws IOException {
            exchange.callBack(listener::onWritePossible);
          }

          @Override
          public void onError(Throwable failure) {
            exchange.callBack(() -> listener.onError(failure));
          }
        });
  }
}
