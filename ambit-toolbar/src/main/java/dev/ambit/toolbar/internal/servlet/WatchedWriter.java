package dev.ambit.toolbar.internal.servlet;

import dev.ambit.toolbar.internal.http.RecordedExchange;
import java.io.PrintWriter;
import java.io.Writer;

/** A response's characters. */
final class WatchedWriter extends Writer {
  final PrintWriter delegate;
  final PrintWriter printer =
      new PrintWriter(this) {
        @Override
        public boolean checkError() {
          return super.checkError() || delegate.checkError();
        }
      };

  private final ServletResponseHead response;
  private final RecordedExchange exchange;

  WatchedWriter(PrintWriter delegate, ServletResponseHead response, RecordedExchange exchange) {
    this.delegate = delegate;
    this.response = response;
    this.exchange = exchange;
  }

  @Override
  public void write(char[] characters, int offset, int length) {
    write(new String(characters, offset, length), 0, length);
  }

  @Override
  public void write(String text, int offset, int length) {
    delegate.write(
        exchange.beforeWriting(
            text.substring(offset, offset + length), response::charset, response));
  }

  @Override
  public void flush() {
    exchange.stampTiming(response);
    delegate.flush();
  }

  @Override
  public void close() {
    exchange.stampTiming(response);
    delegate.close();
  }
}
