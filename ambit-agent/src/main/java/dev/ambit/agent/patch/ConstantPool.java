package dev.ambit.agent.patch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;

/**
 * Reads the texts of a class file without parsing the rest. Every class that loads is looked at
 * this way, and the runtime is renamed this way, where ASM would take several times as long.
 */
final class ConstantPool {
  private static final int FIRST = 10;
  private static final int TEXT = 1;

  /** The size of each kind of entry, by its tag. A text has that many bytes before its own. */
  private static final int[] SIZES = {
    0, 3, 0, 5, 5, 9, 9, 3, 3, 5, 5, 5, 5, 0, 0, 4, 3, 5, 5, 3, 3
  };

  private final byte[] bytes;
  private int left;
  private int next = FIRST;

  /** Where the current text is. */
  private int start;

  private int length;

  /** Changes a class name within a text. */
  interface Renaming {
    String apply(String name);
  }

  ConstantPool(byte[] bytes) {
    this.bytes = bytes;
    left = unsigned(FIRST - 2) - 1;
  }

  /** Moves to the next text. Returns false if there is none. */
  boolean nextText() {
    while (left > 0) {
      int tag = bytes[next];
      left -= SIZES[tag] == 9 ? 2 : 1;
      next += SIZES[tag];
      if (tag == TEXT) {
        start = next;
        length = unsigned(next - 2);
        next += length;
        return true;
      }
    }
    return false;
  }

  boolean is(String text) {
    return length == text.length() && endsWith(text);
  }

  boolean endsWith(String text) {
    int from = start + length - text.length();
    for (int i = text.length() - 1; from >= start && i >= 0; i--) {
      if (bytes[from + i] != text.charAt(i)) {
        return false;
      }
    }
    return from >= start;
  }

  /** Returns the class with every class name that begins with {@code prefix} renamed. */
  static byte[] rename(byte[] bytes, String prefix, Renaming renaming) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(bytes.length + 64);
    int copied = 0;
    for (ConstantPool pool = new ConstantPool(bytes); pool.nextText(); ) {
      String text =
          pool.length < prefix.length()
              ? ""
              : new String(bytes, pool.start, pool.length, ISO_8859_1);
      if (text.contains(prefix)) {
        byte[] renamed = renameIn(text, prefix, renaming).getBytes(ISO_8859_1);
        out.write(bytes, copied, pool.start - 2 - copied);
        out.write(renamed.length >> 8);
        out.write(renamed.length);
        out.writeBytes(renamed);
        copied = pool.next;
      }
    }
    out.write(bytes, copied, bytes.length - copied);
    return out.toByteArray();
  }

  private static String renameIn(String text, String prefix, Renaming renaming) {
    StringBuilder renamed = new StringBuilder();
    int end = 0;
    for (int at = text.indexOf(prefix); at >= 0; at = text.indexOf(prefix, end)) {
      renamed.append(text, end, at);
      end = at;
      while (end < text.length() && ";<.".indexOf(text.charAt(end)) < 0) {
        end++;
      }
      renamed.append(renaming.apply(text.substring(at, end)));
    }
    return renamed.append(text, end, text.length()).toString();
  }

  private int unsigned(int at) {
    return ((bytes[at] & 0xFF) << 8) | (bytes[at + 1] & 0xFF);
  }
}
