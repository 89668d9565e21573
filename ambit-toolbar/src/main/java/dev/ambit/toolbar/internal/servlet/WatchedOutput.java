package dev.ambit.toolbar.internal.servlet;

import dev.ambit.servlet.internal.ForwardingOutput;
import dev.ambit.toolbar.internal.http.RecordedExchange;
import jakarta.servlet.ServletOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A response's bytes. Each write stays one write, as non-blocking output needs. */
final class WatchedOutput extends ForwardingOutput {

  private final ServletResponseHead response;
  private final RecordedExchange exchange;

  WatchedOutput(
      ServletOutputStream delegate, ServletResponseHead response, RecordedExchange exchange) {
    super(delegate);
    this.response = response;
    this.exchange = exchange;
  }

  @Override
  public void write(int value) throws IOException {
    if (exchange.isPassive(response)) {
      super.write(value);
    } else {
      write(new byte[] {(byte) value}, 0, 1);
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    byte[] changed = exchange.beforeWriting(ByteBuffer.wrap(bytes, offset, length), response);
    if (changed == null) {
      super.write(bytes, offset, length);
    } else {
      super.write(changed, 0, changed.length);
    }
  }

  @Override
  public void write(ByteBuffer buffer) throws IOException {
    byte[] changed = exchange.beforeWriting(buffer.duplicate(), response);
    if (changed == null) {
      super.write(buffer);
    } else {
      buffer.position(buffer.limit());
      super.write(changed, 0, changed.length);
    }
  }

  @Override
  public void print(String text) throws IOException {
    super.print(exchange.beforeWriting(String.valueOf(text), response::charset, response));
  }

  @Override
  public void println(String text) throws IOException {
    print(text + "\r\n");
  }

  @Override
  public void flush() throws IOException {
    exchange.stampTiming(response);
    super.flush();
  }

  @Override
  public void close() throws IOException {
    exchange.stampTiming(response);
    super.close();
  }
}
