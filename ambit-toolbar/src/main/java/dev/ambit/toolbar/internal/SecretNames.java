package dev.ambit.toolbar.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;

/**
 * Tells which names hold secrets. A name is read as words, so {@code apiKey} does and {@code
 * keyword} does not.
 *
 * @param added words or runs of words that a user has added
 * @param exempt whole names that a user wants to see
 */
public record SecretNames(Set<String> added, Set<String> exempt) {
  public static final SecretNames USUAL = new SecretNames(Set.of(), Set.of());

  /** Every word below has one of these in it, which spares most texts the patterns. */
  private static final List<String> HINTS =
      List.of(
          "pass",
          "pwd",
          "secret",
          "token",
          "key",
          "auth",
          "cookie",
          "sess",
          "credential",
          "sig",
          "private",
          "csrf",
          "xsrf",
          "jwt",
          "code",
          "otp",
          "pin",
          "cvv",
          "cvc");

  /** The second line is for names that are written as one word, such as JSESSIONID. */
  private static final Pattern WORD =
      Pattern.compile(
          "pass|private|o?auth|authenticat(ion|or)|pin(code)?|t?otp|cv[vc]|auth(code|key)|pass(code|phrase|key)s?"
              + "|.*(password|passwd).*|.*(pwd|secret|token|credential|authorization|cookie|session|sessid|[cx]srf|jwt|signature)s?(id|hash|key|value)?"
              + "|(api|app|access|private|signing|encryption|master|license|ssh)?keys?(id)?|(db|user|admin)pass");

  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("\\P{L}++|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");

  /** These are too common to count as part of a longer name. */
  private static final Set<String> ALONE = Set.of("sig", "code");

  private static final int LONGEST = 200;

  /** Those of the open recorders, which apply together. */
  private static final List<SecretNames> IN_USE = new ArrayList<>();

  private static volatile SecretNames current = USUAL;

  public static SecretNames current() {
    return current;
  }

  /** Returns these with more names added. */
  public SecretNames adding(Collection<String> names) {
    return new SecretNames(union(added, names), exempt);
  }

  public SecretNames exempting(Collection<String> names) {
    return new SecretNames(added, union(exempt, names));
  }

  /** Applies these until the result is run. */
  public Runnable use() {
    AtomicBoolean inUse = new AtomicBoolean(true);
    change(() -> IN_USE.add(this));
    return () -> {
      if (inUse.getAndSet(false)) {
        change(() -> IN_USE.remove(this));
      }
    };
  }

  private static synchronized void change(Runnable change) {
    change.run();
    current =
        IN_USE.stream().reduce(USUAL, (all, one) -> all.adding(one.added).exempting(one.exempt));
  }

  boolean mayBeIn(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    for (String hint : HINTS) {
      if (lower.contains(hint)) {
        return true;
      }
    }
    return !added.isEmpty();
  }

  boolean include(String name) {
    if (!mayBeIn(name)) {
      return false;
    }
    String end = name.substring(Math.max(0, name.length() - LONGEST));
    List<String> words = wordsOf(end);
    for (int first = 0; first < words.size() && !added.isEmpty(); first++) {
      for (int last = first; last < words.size(); last++) {
        if (added.contains(String.join("", words.subList(first, last + 1)))) {
          return true;
        }
      }
    }
    return !exempt.contains(String.join("", words))
        && (ALONE.contains(end.toLowerCase(Locale.ROOT))
            || words.stream().anyMatch(word -> WORD.matcher(word).matches())
            || (end.chars().allMatch(Character::isLetter)
                && WORD.matcher(String.join("", words)).matches()));
  }

  private static List<String> wordsOf(String name) {
    return BETWEEN_WORDS
        .splitAsStream(name)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  private static Set<String> union(Set<String> known, Collection<String> names) {
    Set<String> all = new HashSet<>(known);
    for (String name : names) {
      List<String> words = wordsOf(name);
      if (words.isEmpty() || name.contains("*")) {
        throw new IllegalArgumentException(
            "'"
                + name
                + "' cannot be matched. Give a name such as iban or tax-id, with no wildcard.");
      }
      all.add(String.join("", words));
    }
    return Set.copyOf(all);
  }
}
