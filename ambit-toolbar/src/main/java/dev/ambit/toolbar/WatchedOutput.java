package dev.ambit.toolbar;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ambit.servlet.internal.ForwardingOutput;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A response's bytes. Each write stays one write, as non-blocking output needs. */
final class WatchedOutput extends ForwardingOutput {
  private static final int SCANNED = 16_385;

  private final HttpServletResponse response;
  private final Visit visit;

  WatchedOutput(ServletOutputStream delegate, HttpServletResponse response, Visit visit) {
    super(delegate);
    this.response = response;
    this.visit = visit;
  }

  @Override
  public void write(int value) throws IOException {
    if (isPassive()) {
      super.write(value);
    } else {
      write(new byte[] {(byte) value}, 0, 1);
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    byte[] changed = see(ByteBuffer.wrap(bytes, offset, length));
    if (changed == null) {
      super.write(bytes, offset, length);
    } else {
      super.write(changed, 0, changed.length);
    }
  }

  @Override
  public void write(ByteBuffer buffer) throws IOException {
    byte[] changed = see(buffer.duplicate());
    if (changed == null) {
      super.write(buffer);
    } else {
      buffer.position(buffer.limit());
      super.write(changed, 0, changed.length);
    }
  }

  @Override
  public void print(String text) throws IOException {
    super.print(WatchedWriter.see(String.valueOf(text), response, visit));
  }

  @Override
  public void println(String text) throws IOException {
    print(text + "\r\n");
  }

  @Override
  public void flush() throws IOException {
    visit.stampTiming(response);
    super.flush();
  }

  @Override
  public void close() throws IOException {
    visit.stampTiming(response);
    super.close();
  }

  private boolean isPassive() {
    visit.stampTiming(response);
    return visit.injection.isDecided() && visit.responseBody == null;
  }

  /** Returns the bytes with the script among them, or null if it does not go here. */
  private byte @Nullable [] see(ByteBuffer bytes) {
    if (isPassive()) {
      return null;
    }
    if (visit.responseBody != null) {
      visit.responseBody.add(bytes.duplicate());
    }
    ByteBuffer start = bytes.slice(bytes.position(), Math.min(bytes.remaining(), SCANNED));
    int before =
        visit.injection.isDecided()
            ? -1
            : visit.injection.find(response, ISO_8859_1.decode(start), null);
    if (before < 0) {
      return null;
    }
    byte[] tag = visit.injection.tag().getBytes(ISO_8859_1);
    byte[] changed = new byte[bytes.remaining() + tag.length];
    bytes.get(changed, 0, before).get(changed, before + tag.length, bytes.remaining());
    System.arraycopy(tag, 0, changed, before, tag.length);
    return changed;
  }
}
