package dev.ambit.toolbar.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Hides secrets before they are recorded. It goes by their names and their shapes. */
public final class Masks {
  public static final String MASK = "••••••";

  private static final Pattern SQL_TOKEN = Pattern.compile("'(?:[^']++|'')*+'?|\\w++|[(),]");
  private static final Set<String> NEXT_PREDICATE =
      Set.of("and", "or", "where", "set", "from", "values", "when", "select");

  /** A password in a URL, an Oracle address or a credential's scheme, as the group that matched. */
  private static final Pattern UNNAMED =
      Pattern.compile(
          "://[^\\s/:\"']*+:(?:([^\\s/\"'@]*+(?:@[^\\s/\"'@]*+(?=@)){0,8}+)@|(?!\\d*+…)([^\\s/\"'…]++)…)"
              + "|:thin:\\w++/([^\\s@:]++)@"
              + "|\\b(?:[Bb]earer|BEARER|Basic) (?=[a-z]*+[A-Z\\d._~+/=-]|[a-z]{1,2}+\\b)([\\w.~+/=-]++)");

  private Masks() {}

  public static boolean isSensitive(String name) {
    return SecretNames.current().include(name);
  }

  public static String header(String name, String value) {
    return isSensitive(name) ? MASK : pairs(url(Text.clip(value)));
  }

  /** Masks the parameters of a URL or a query string, and of any URL that one of them holds. */
  public static String url(String address) {
    String text = unnamed(SecretShapes.masked(address));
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

  /** Masks values in free text, such as a log line, a record's text or a body. */
  public static String pairs(String given) {
    String text = SecretShapes.masked(given);
    return unnamed(mayHoldSecret(text) ? new NamedValues(text).masked() : text);
  }

  /** Masks the literals that a statement gives to sensitive columns, and leaves its names. */
  public static String sql(String statement) {
    String text = SecretShapes.masked(statement);
    if (text.indexOf('\'') < 0) {
      return text;
    }
    int[] depth = {0};
    int[] sensitiveAt = {-1};
    return SQL_TOKEN
        .matcher(text)
        .replaceAll(
            match -> {
              String token = match.group();
              if (token.startsWith("'")) {
                return Matcher.quoteReplacement(sensitiveAt[0] >= 0 ? MASK : pairs(token));
              }
              depth[0] =
                  Math.max(0, depth[0] + (token.equals("(") ? 1 : token.equals(")") ? -1 : 0));
              if (NEXT_PREDICATE.contains(token.toLowerCase(Locale.ROOT))
                  || (token.equals(",") && depth[0] <= sensitiveAt[0])) {
                sensitiveAt[0] = -1;
              } else if (sensitiveAt[0] < 0 && isSensitive(token)) {
                sensitiveAt[0] = depth[0];
              }
              return token;
            });
  }

  private static String unnamed(String text) {
    if (!text.contains("://")
        && !text.contains(":thin:")
        && !text.contains("earer ")
        && !text.contains("BEARER ")
        && !text.contains("Basic ")) {
      return text;
    }
    return UNNAMED
        .matcher(text)
        .replaceAll(
            match -> {
              int group = 1;
              while (match.start(group) < 0) {
                group++;
              }
              return Matcher.quoteReplacement(
                  text.substring(match.start(), match.start(group))
                      + MASK
                      + text.substring(match.end(group), match.end()));
            });
  }

  /** A quick test that spares most texts the patterns. An escape could hide any name. */
  private static boolean mayHoldSecret(String text) {
    return text.indexOf('%') >= 0 || SecretNames.current().mayBeIn(text);
  }

  static boolean holdsSecret(String value) {
    return !pairs(value).equals(value);
  }

  public static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException malformed) {
      return text;
    }
  }
}
