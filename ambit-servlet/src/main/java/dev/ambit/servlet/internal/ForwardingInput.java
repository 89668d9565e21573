package dev.ambit.servlet.internal;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Passes every call to another stream. */
public abstract class ForwardingInput extends ServletInputStream {
  public final ServletInputStream delegate;

  protected ForwardingInput(ServletInputStream delegate) {
    this.delegate = delegate;
  }

  @Override
  public void setReadListener(ReadListener listener) {
    delegate.setReadListener(listener);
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
