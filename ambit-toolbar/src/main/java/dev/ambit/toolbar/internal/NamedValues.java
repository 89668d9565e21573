package dev.ambit.toolbar.internal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Masks each value that follows a sensitive name. It reads the text once, from left to right. */
final class NamedValues {
  /**
   * What may join a name to its value. Each repetition is bounded, so a try takes constant time.
   */
  private static final Pattern JOINT =
      Pattern.compile(
          "(?:\\[\\w{1,20}+])?+(?:(?<rejected>': rejected value )"
              + "|(?<part>\"?+(?:;[^\r\n]{0,300}+)?+\r?\n(?:[^\r\n]{1,300}+\r?\n){0,4}+\r?\n)"
              + "|[\"'] {1,9}+(?:\\w{1,20}+=[\"'][^\"']{0,50}+[\"'] ){0,3}?(?:value|content)="
              + "|\"\\s{0,40}+,\\s{0,40}+\"value\"\\s{0,40}+:\\s{0,40}+"
              + "|(?<element>[\"']?+(?: [\\w:-]{1,40}+=[\"'][^<>\"']{0,200}+[\"']){0,8}+>)"
              + "|\\((?=[\"'])"
              + "|\\\\?+[\"'`)]?+]?+[ \t]{0,40}+(?:=>|->|:=|==?|(?<colon>:))(?:\\s{1,40}+(?=[\"'\\[{])|[ \t]{0,40}+)"
              + "|(?<space> (?:is |was )?+))");

  /** These headers have several values, any of which may be the secret. */
  private static final Pattern WHOLE_LINE =
      Pattern.compile("(?i)(set-)?cookie|(proxy-)?authorization");

  /** A bare value ends where another name begins. */
  private static final Pattern NEXT_NAME =
      Pattern.compile("&[\\w.%\\[\\]-]{1,80}+=|, [\\w.-]{1,80}+[=:]|,\\s{0,40}+[\"']");

  private static final Pattern NO_SECRET_CODE =
      Pattern.compile("(?i)(status|error|exit|response) $");

  private final String text;
  private final int lastClosingTag;

  NamedValues(String text) {
    this.text = text;
    lastClosingTag =
        text.endsWith("characters)") || text.length() >= Text.LONGEST
            ? text.length()
            : text.lastIndexOf("</");
  }

  String masked() {
    StringBuilder masked = new StringBuilder();
    Matcher joint = JOINT.matcher(text);
    int copied = 0;
    int at = 0;
    while (at < text.length()) {
      int name = at;
      while (at < text.length() && isOfAName(text.charAt(at))) {
        at++;
      }
      if (at == name) {
        at++;
      } else if (isAnEncodedSecret(text.substring(name, at))) {
        masked.append(text, copied, name).append(Masks.MASK);
        copied = at;
      } else if (Masks.isSensitive(Masks.decode(text.substring(name, at)))
          && joint.region(at, text.length()).lookingAt()) {
        int end = endOfValue(name, joint);
        if (end > joint.end()) {
          masked.append(text, copied, joint.end()).append(Masks.MASK);
          copied = end;
          at = end;
        }
      }
    }
    return masked.append(text, copied, text.length()).toString();
  }

  /** Returns -1 if what follows the name is no value. */
  private int endOfValue(int name, Matcher joint) {
    int start = joint.end();
    char first = start < text.length() ? text.charAt(start) : ' ';
    if (joint.group("rejected") != null) {
      return indexOrEnd("; codes [", start);
    }
    if (joint.group("part") != null) {
      return text.startsWith("name=", name - 5) || text.startsWith("name=\"", name - 6)
          ? indexOrEnd("\n--", start)
          : -1;
    }
    if (joint.group("element") != null) {
      return start > lastClosingTag || name == 0 || "<:\"'".indexOf(text.charAt(name - 1)) < 0
          ? -1
          : indexOrEnd(text.startsWith("<![CDATA[", start) ? "]]>" : "</", start);
    }
    if (joint.group("colon") != null && isProse(name, joint.start())) {
      return -1;
    }
    if (first == '"' || first == '\'') {
      int end = endOfQuoted(start);
      // In <entry key="password">, the value is the name of what follows.
      return name > 0
              && text.startsWith(" key=", name - 1)
              && text.startsWith(">", end)
              && text.substring(start + 1, end - 1)
                  .matches("(?i)[\\w.-]{0,40}(password|secret|token|key)")
          ? -1
          : end;
    }
    if (joint.group("space") != null) {
      // "--password x" and "password [x]" give one. "UserSession [id=1]" and "the key is missing"
      // do not.
      return text.startsWith("--", name)
          ? indexOrEnd(" ", start)
          : first == '[' && Character.isLowerCase(text.charAt(name)) ? endOfBrackets(start) : -1;
    }
    if (joint.group("colon") != null && (first == '\n' || first == '\r')) {
      return endOfBlock(name, start);
    }
    if (joint.group("colon") != null
        && (first == '|'
            || first == '>'
            || (first != '[' && WHOLE_LINE.matcher(text).region(name, joint.start()).matches()))) {
      return endOfIndentedLines(start);
    }
    return first == '[' || first == '{' ? endOfBrackets(start) : endOfBare(start);
  }

  private boolean isProse(int start, int end) {
    String name = text.substring(start, end);
    return name.endsWith("Exception")
        || name.endsWith("Error")
        || (name.endsWith(".java") || name.endsWith(".kt"))
        || (name.equals("code")
            && NO_SECRET_CODE.matcher(text).region(Math.max(0, start - 9), start).find());
  }

  private int endOfQuoted(int start) {
    char quote = text.charAt(start);
    for (int at = start + 1; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '\\' || (c == '\'' && quote == c && text.startsWith("'", at + 1))) {
        at++;
      } else if (c == quote) {
        return at + 1;
      }
    }
    return text.length();
  }

  private int endOfBrackets(int start) {
    int end = start;
    int depth = 0;
    do {
      char c = text.charAt(end);
      depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
      end = c == '"' ? endOfQuoted(end) : end + 1;
    } while (depth > 0 && end < text.length());
    return end;
  }

  /** At the next name, or before the brackets that close its line. */
  private int endOfBare(int start) {
    Matcher next = NEXT_NAME.matcher(text);
    int end = start;
    for (; end < text.length() && text.charAt(end) != '\r' && text.charAt(end) != '\n'; end++) {
      if ((text.charAt(end) == '&' || text.charAt(end) == ',')
          && next.region(end, text.length()).lookingAt()) {
        return end;
      }
    }
    while (end > start && "])}".indexOf(text.charAt(end - 1)) >= 0) {
      end--;
    }
    return end;
  }

  /** In YAML, a name's value is the lines below it that are deeper, or are items of a list. */
  private int endOfBlock(int name, int start) {
    int column = 0;
    while (column < name && text.charAt(name - column - 1) == ' ') {
      column++;
    }
    boolean beginsLine = column == name || text.charAt(name - column - 1) == '\n';
    int end = start;
    for (int line = indexOrEnd("\n", start) + 1; line < text.length(); line = end + 1) {
      int word = line;
      while (text.startsWith(" ", word)) {
        word++;
      }
      if (!(text.startsWith("- ", word) && (!beginsLine || word - line >= column))
          && !(beginsLine && word - line > column)) {
        break;
      }
      end = indexOrEnd("\n", word);
    }
    return end;
  }

  private int endOfIndentedLines(int start) {
    int end = indexOrEnd("\n", start);
    while (text.startsWith("\n ", end) || text.startsWith("\n\t", end)) {
      end = indexOrEnd("\n", end + 1);
    }
    return end;
  }

  /** A URL inside a URL is one run of a name's characters. */
  private static boolean isAnEncodedSecret(String run) {
    String decoded = run.indexOf('%') < 0 ? run : Masks.decode(run);
    return (decoded.indexOf('=') >= 0 || decoded.indexOf(':') >= 0) && Masks.holdsSecret(decoded);
  }

  private int indexOrEnd(String wanted, int from) {
    int index = text.indexOf(wanted, from);
    return index < 0 ? text.length() : index;
  }

  private static boolean isOfAName(char c) {
    return Character.isLetterOrDigit(c) || c == '_' || c == '.' || c == '%' || c == '-';
  }
}
