package dev.ambit.toolbar.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Hides secrets before they are recorded. It goes by names, so it errs towards hiding. */
public final class Masks {
  public static final String MASK = "••••••";

  private static final List<String> WORDS =
      List.of(
          "pass",
          "pwd",
          "secret",
          "token",
          "key",
          "auth",
          "cookie",
          "session",
          "credential",
          "signature",
          "csrf",
          "xsrf",
          "jwt");

  /** Too short to look for inside other names. */
  private static final Set<String> NAMES = Set.of("sig", "code", "otp", "pin");

  /** A name and what joins it to its value: {@code name=}, {@code [name]=} or {@code "name":}. */
  private static final Pattern NAME =
      Pattern.compile("(?<![\\w.%-])([\\w.%-]++)(?:]?=|\"\\s*+:\\s*+)");

  private static final Pattern QUOTED = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"?");

  /** A bare value ends where another name begins, or its line or its brackets end. */
  private static final Pattern BARE =
      Pattern.compile(".*?(?=&[\\w.%\\[\\]-]++=|, [\\w.-]++=|,\\s*+\"|[])}]*+(?:[\r\n]|$))");

  private Masks() {}

  public static boolean isSensitive(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    for (String word : WORDS) {
      if (lower.contains(word)) {
        return true;
      }
    }
    return NAMES.contains(lower);
  }

  public static String header(String name, String value) {
    return isSensitive(name) ? MASK : url(Text.clip(value));
  }

  /** Masks the parameters of a URL or a query string, and of any URL that one of them holds. */
  public static String url(String text) {
    if (text.indexOf('=') < 0 || !mayHoldSecret(text)) {
      return text;
    }
    StringBuilder masked = new StringBuilder();
    int start = 0;
    while (start < text.length()) {
      int equals = text.indexOf('=', start);
      if (equals < 0) {
        return masked.append(text, start, text.length()).toString();
      }
      int name = equals;
      while (name > start && "?&;#/ ".indexOf(text.charAt(name - 1)) < 0) {
        name--;
      }
      int end = text.indexOf('&', equals) < 0 ? text.length() : text.indexOf('&', equals);
      String value = text.substring(equals + 1, end);
      boolean hide =
          isSensitive(decode(text.substring(name, equals))) || holdsSecret(decode(value));
      masked.append(text, start, equals + 1).append(hide ? MASK : value);
      start = end;
    }
    return masked.toString();
  }

  /** Masks values in free text, such as a record's or a JSON document's. */
  public static String pairs(String text) {
    if ((text.indexOf('=') < 0 && text.indexOf('"') < 0) || !mayHoldSecret(text)) {
      return text;
    }
    StringBuilder masked = new StringBuilder();
    Matcher name = NAME.matcher(text);
    int copied = 0;
    for (int from = 0; name.find(from); from = Math.max(copied, name.end())) {
      if (isSensitive(decode(name.group(1)))) {
        masked.append(text, copied, name.end()).append(MASK);
        copied = endOfValue(text, name.end());
      }
    }
    return masked.append(text, copied, text.length()).toString();
  }

  private static int endOfValue(String text, int start) {
    if (!text.startsWith("[", start) && !text.startsWith("{", start)) {
      return endOf(text.startsWith("\"", start) ? QUOTED : BARE, text, start);
    }
    int end = start;
    int depth = 0;
    do {
      char c = text.charAt(end);
      depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
      end = c == '"' ? endOf(QUOTED, text, end) : end + 1;
    } while (depth > 0 && end < text.length());
    return end;
  }

  private static int endOf(Pattern value, String text, int start) {
    Matcher match = value.matcher(text).region(start, text.length());
    return match.lookingAt() ? match.end() : text.length();
  }

  /** A quick test that spares most texts the patterns. An escape could hide any name. */
  private static boolean mayHoldSecret(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    for (String name : NAMES) {
      if (lower.contains(name)) {
        return true;
      }
    }
    return lower.indexOf('%') >= 0 || isSensitive(lower);
  }

  private static boolean holdsSecret(String value) {
    return value.indexOf('=') >= 0
        && NAME.matcher(value).results().anyMatch(name -> isSensitive(name.group(1)));
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException malformed) {
      return text;
    }
  }
}
