package dev.ambit.servlet.internal;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Passes every call to another stream. */
public abstract class ForwardingOutput extends ServletOutputStream {
  public final ServletOutputStream delegate;

  protected ForwardingOutput(ServletOutputStream delegate) {
    this.delegate = delegate;
  }

  @Override
  public void setWriteListener(WriteListener listener) {
    delegate.setWriteListener(listener);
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
