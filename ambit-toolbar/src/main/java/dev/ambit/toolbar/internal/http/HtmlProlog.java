package dev.ambit.toolbar.internal.http;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the start of an HTML document, one character at a time, up to the first place where a
 * script can stand: usually just after {@code <head>}. Inserting after a tag means holding nothing
 * back.
 */
final class HtmlProlog {
  /** What the characters so far amount to. */
  enum Verdict {
    UNDECIDED,
    INSERT_HERE,
    /** After a base element, the script would be fetched from wherever that points. */
    INSERT_BEFORE_TAG,
    NOT_A_DOCUMENT
  }

  private static final int LONGEST = 16_384;

  /** Elements whose content is not markup, or is inert. */
  private static final Set<String> OPAQUE =
      Set.of("title", "script", "style", "textarea", "noscript", "template", "svg", "iframe");

  private final StringBuilder tag = new StringBuilder();
  private int length;
  private int lastTagLength;
  private char quote;
  private boolean document;
  private @Nullable String awaitedEnd;

  Verdict next(char c) {
    if (++length > LONGEST) {
      return Verdict.NOT_A_DOCUMENT;
    }
    if (tag.isEmpty() && c != '<') {
      boolean byteOrderMark = length <= 3 && "\uFEFF\u00EF\u00BB\u00BF".indexOf(c) >= 0;
      return document || byteOrderMark || Character.isWhitespace(c)
          ? Verdict.UNDECIDED
          : Verdict.NOT_A_DOCUMENT;
    }
    tag.append(Character.toLowerCase(c));
    if (awaitedEnd != null) {
      return c == '>' && endsWith(awaitedEnd) ? Verdict.INSERT_HERE : Verdict.UNDECIDED;
    }
    if (tag.length() >= 4 && tag.charAt(1) == '!' && tag.charAt(2) == '-' && tag.charAt(3) == '-') {
      if (endsWith("-->")) {
        tag.setLength(0);
      }
    } else if (quote != 0) {
      quote = c == quote ? 0 : quote;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else if (c == '>') {
      return endOfTag();
    }
    return Verdict.UNDECIDED;
  }

  int lastTagLength() {
    return lastTagLength;
  }

  private Verdict endOfTag() {
    int end = 1;
    while (" \t\r\n\f/>".indexOf(tag.charAt(end)) < 0) {
      end++;
    }
    String name = tag.substring(1, end);
    lastTagLength = tag.length();
    tag.setLength(0);
    if (name.equals("!doctype") || name.equals("html") || name.equals("?xml")) {
      document |= !name.equals("?xml");
      return Verdict.UNDECIDED;
    }
    if (!document && !name.equals("head") && !name.equals("body")) {
      return Verdict.NOT_A_DOCUMENT;
    }
    if (name.equals("base")) {
      return Verdict.INSERT_BEFORE_TAG;
    }
    if (OPAQUE.contains(name)) {
      awaitedEnd = "</" + name + ">";
      return Verdict.UNDECIDED;
    }
    return Verdict.INSERT_HERE;
  }

  private boolean endsWith(String text) {
    return tag.indexOf(text, tag.length() - text.length()) >= 0;
  }
}
