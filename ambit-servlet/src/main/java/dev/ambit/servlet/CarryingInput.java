package dev.ambit.servlet;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A request body whose read listener is called back in the request's context. */
final class CarryingInput extends ServletInputStream {
  final ServletInputStream delegate;
  private final Exchange exchange;

  CarryingInput(ServletInputStream delegate, Exchange exchange) {
    this.delegate = delegate;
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

  @Override
  public boolean isFinished() {
    return delegate.isFinished();
  }

  @Override
  public boolean isReady() {
    return delegate.isReady();
  }

  @Override
  public int read() throws IOException {
    return delegate.read();
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    return delegate.read(bytes, offset, length);
  }

  @Override
  public int read(ByteBuffer buffer) throws IOException {
    return delegate.read(buffer);
  }

  @Override
  public int readLine(byte[] bytes, int offset, int length) throws IOException {
    return delegate.readLine(bytes, offset, length);
  }

  @Override
  public int available() throws IOException {
    return delegate.available();
  }

  @Override
  public void close() throws IOException {
    delegate.close();
  }
}
