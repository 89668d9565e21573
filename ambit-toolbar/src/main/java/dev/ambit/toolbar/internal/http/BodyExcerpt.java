package dev.ambit.toolbar.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panels.request.RequestPanel;
import java.nio.ByteBuffer;
import java.util.function.Supplier;

/** The start of a body. It is masked when it becomes text, before it is recorded. */
public final class BodyExcerpt {
  private final byte[] kept = new byte[Text.LONGEST];
  private long length;
  private boolean isForm;

  public void add(String text) {
    add(UTF_8.encode(text));
  }

  public synchronized void add(ByteBuffer bytes) {
    int count = bytes.remaining();
    if (length < kept.length) {
      bytes.get(kept, (int) length, Math.min(count, kept.length - (int) length));
    }
    length += count;
  }

  /** Notes a form that the server has parsed, unless the body has been seen already. */
  public synchronized void addForm(Supplier<String> encoded) {
    if (length == 0) {
      add(encoded.get());
      isForm = length > 0;
    }
  }

  synchronized RequestPanel.Body recorded() {
    return new RequestPanel.Body(toString(), length, isForm);
  }

  synchronized void clear() {
    length = 0;
  }

  @Override
  public synchronized String toString() {
    String text = Masks.pairs(new String(kept, 0, (int) Math.min(length, kept.length), UTF_8));
    return length > kept.length ? text + "… (" + (length - kept.length) + " more bytes)" : text;
  }
}
