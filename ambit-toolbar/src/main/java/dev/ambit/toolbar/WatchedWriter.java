package dev.ambit.toolbar;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import jakarta.servlet.http.HttpServletResponse;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.Charset;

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

  private final HttpServletResponse response;
  private final Visit visit;

  WatchedWriter(PrintWriter delegate, HttpServletResponse response, Visit visit) {
    this.delegate = delegate;
    this.response = response;
    this.visit = visit;
  }

  /** Returns the text to write in place of {@code text}. */
  static String see(String text, HttpServletResponse response, Visit visit) {
    visit.stampTiming(response);
    if (visit.responseBody != null) {
      visit.responseBody.add(text);
    }
    int before =
        visit.injection.isDecided()
            ? -1
            : visit.injection.find(response, text, charsetOf(response));
    return before < 0
        ? text
        : text.substring(0, before) + visit.injection.tag() + text.substring(before);
  }

  @Override
  public void write(char[] characters, int offset, int length) {
    write(new String(characters, offset, length), 0, length);
  }

  @Override
  public void write(String text, int offset, int length) {
    delegate.write(see(text.substring(offset, offset + length), response, visit));
  }

  @Override
  public void flush() {
    visit.stampTiming(response);
    delegate.flush();
  }

  @Override
  public void close() {
    visit.stampTiming(response);
    delegate.close();
  }

  private static Charset charsetOf(HttpServletResponse response) {
    try {
      return Charset.forName(response.getCharacterEncoding());
    } catch (IllegalArgumentException unknown) {
      return ISO_8859_1;
    }
  }
}
