package dev.ambit.agent.patch;

import dev.ambit.agent.hook.Place;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringTokenizer;

/**
 * One line of a rules file: a verb, a class or a package, and for a method the type that the verb
 * is about.
 */
final class Rule {
  private static final String FORMS =
      "A rule is one of: callback|subscriber CLASS#METHOD TYPE; notes|resumes CLASS#METHOD [TYPE]; starts|shared CLASS#METHOD; application|trusted|passes|library|shared CLASS_OR_PACKAGE";
  private static final Set<String> ORIGINS =
      Set.of("application", "trusted", "passes", "library", "shared");

  final String text;
  final String verb;
  final boolean optional;

  /** A binary name, or how such names begin. */
  final String type;

  /** Empty for a rule about a whole class or package. */
  final List<String> methods = new ArrayList<>();

  /** The simple name of a parameter's type, "result", or empty for the object itself. */
  final String subject;

  /** Throws IllegalArgumentException, which says what is wrong with the line. */
  Rule(String line) {
    optional = line.startsWith("?");
    List<String> words = new ArrayList<>();
    for (StringTokenizer all =
            new StringTokenizer(withoutSpaceInBrackets(optional ? line.substring(1) : line));
        all.hasMoreTokens(); ) {
      words.add(all.nextToken());
    }
    text = String.join(" ", words);
    check(words.size() == 2 || words.size() == 3, "it must have two or three words");
    verb = words.get(0);
    subject =
        words.size() == 3
            ? words
                .get(2)
                .substring(
                    Math.max(words.get(2).lastIndexOf('.'), words.get(2).lastIndexOf('$')) + 1)
            : "";
    int hash = words.get(1).indexOf('#');
    type = hash < 0 ? words.get(1) : words.get(1).substring(0, hash);
    for (StringTokenizer all =
            new StringTokenizer(hash < 0 ? "" : words.get(1).substring(hash + 1), "|");
        all.hasMoreTokens(); ) {
      methods.add(all.nextToken().replace(",", ", "));
    }
    for (int i = 0; i < type.length(); i++) {
      check(
          type.charAt(i) == '.' || Character.isJavaIdentifierPart(type.charAt(i)),
          "'" + type + "' is no name of a class or a package");
    }
    check(!type.isEmpty(), "it names no class");
    boolean takesOne = verb.equals("callback") || verb.equals("subscriber");
    if (hash < 0) {
      check(
          ORIGINS.contains(verb) && subject.isEmpty(),
          "'" + verb + "' is no verb for a class or a package alone");
    } else {
      check(!methods.isEmpty(), "it names no method");
      check(
          takesOne
              ? !subject.isEmpty() && !subject.equals("result")
              : verb.equals("notes")
                  || (verb.equals("resumes") && !subject.equals("result"))
                  || ((verb.equals("starts") || verb.equals("shared")) && subject.isEmpty()),
          "'" + verb + "' does not go with these words");
    }
  }

  /**
   * Reads a file's rules. A line that begins with # is a comment, and so is the rest of one after a
   * space and a #.
   */
  static List<Rule> listed(byte[] bytes, String file) {
    boolean wide =
        bytes.length > 1
            && ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] == -2 && bytes[1] == -1));
    String[] lines =
        new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
            .replace("\uFEFF", "")
            .replace('\u00A0', ' ')
            .replace("\r\n", "\n")
            .replace('\r', '\n')
            .split("\n", -1);
    List<Rule> rules = new ArrayList<>();
    for (int i = 0; i < lines.length; i++) {
      String line = " " + lines[i].replace('\t', ' ');
      line = (line.contains(" #") ? line.substring(0, line.indexOf(" #")) : line).strip();
      try {
        if (!line.isEmpty()) {
          rules.add(new Rule(line));
        }
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "Line "
                + (i + 1)
                + " of "
                + file
                + " is not understood: "
                + e.getMessage()
                + ". "
                + FORMS
                + ".",
            e);
      }
    }
    return rules;
  }

  /** Returns the name of its method in RuleActions. */
  String action() {
    return verb + (subject.isEmpty() ? "This" : subject.equals("result") ? "Result" : "Argument");
  }

  Place place() {
    if (verb.equals("callback") || verb.equals("subscriber")) {
      return Place.REPLACE_ARGUMENT;
    }
    if (verb.equals("resumes") || verb.equals("shared")) {
      return Place.AROUND;
    }
    return action().endsWith("Argument")
            || (subject.isEmpty() && !methods.get(0).startsWith("<init>"))
        ? Place.ENTRY
        : Place.EXIT;
  }

  private static String withoutSpaceInBrackets(String line) {
    StringBuilder joined = new StringBuilder();
    boolean inside = false;
    for (int i = 0; i < line.length(); i++) {
      char each = line.charAt(i);
      inside = each == '(' || (inside && each != ')');
      if (!inside || each != ' ') {
        joined.append(each);
      }
    }
    return joined.toString();
  }

  private static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
