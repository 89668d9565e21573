package dev.ambit.servlet;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A response body whose write listener is called back in the request's context. */
final class CarryingOutput extends ServletOutputStream {
  final ServletOutputStream delegate;
  private final Exchange exchange;

  CarryingOutput(ServletOutputStream delegate, Exchange exchange) {
    this.delegate = delegate;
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

  @Override
  public boolean isReady() {
    return delegate.isReady();
  }

  @Override
  public void write(int value) throws IOException {
    delegate.write(value);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    delegate.write(bytes, offset, length);
  }

  @Override
  public void write(ByteBuffer buffer) throws IOException {
    delegate.write(buffer);
  }

  // Containers override these two to write in the response's own character set.
  @Override
  public void print(String text) throws IOException {
    delegate.print(text);
  }

  @Override
  public void println(String text) throws IOException {
    delegate.println(text);
  }

  @Override
  public void flush() throws IOException {
    delegate.flush();
  }

  @Override
  public void close() throws IOException {
    delegate.close();
  }
}
