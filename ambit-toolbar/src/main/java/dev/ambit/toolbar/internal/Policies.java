package dev.ambit.toolbar.internal;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads what a page's Content-Security-Policy headers allow a script. It never changes them. */
public final class Policies {
  private static final Pattern NONCE = Pattern.compile("'nonce-([\\w+/=-]+)'");

  private final List<List<String>> scriptSources;

  public Policies(Collection<String> headers) {
    scriptSources =
        headers.stream()
            .flatMap(header -> Arrays.stream(header.split(",", -1)))
            .flatMap(policy -> scriptSources(policy).stream())
            .toList();
  }

  public Optional<String> nonce() {
    return scriptSources.stream()
        .flatMap(List::stream)
        .map(NONCE::matcher)
        .filter(Matcher::matches)
        .map(match -> match.group(1))
        .findFirst();
  }

  /** True only if it is certain. A listed host may or may not be the page's own. */
  public boolean forbidOwnScripts() {
    return nonce().isEmpty()
        && scriptSources.stream()
            .anyMatch(
                sources ->
                    sources.contains("'strict-dynamic'")
                        || sources.stream()
                            .allMatch(
                                source ->
                                    source.startsWith("'") && !source.equalsIgnoreCase("'self'")));
  }

  private static Optional<List<String>> scriptSources(String policy) {
    Map<String, List<String>> directives = new HashMap<>();
    for (String directive : policy.split(";", -1)) {
      List<String> words = List.of(directive.strip().split("\\s+", -1));
      directives.putIfAbsent(words.get(0).toLowerCase(Locale.ROOT), words.subList(1, words.size()));
    }
    return Stream.of("script-src-elem", "script-src", "default-src")
        .map(directives::get)
        .filter(Objects::nonNull)
        .findFirst();
  }
}
