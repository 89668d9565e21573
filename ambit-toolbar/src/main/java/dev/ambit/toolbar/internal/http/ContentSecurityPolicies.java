package dev.ambit.toolbar.internal.http;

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
final class ContentSecurityPolicies {
  private static final Pattern NONCE = Pattern.compile("'nonce-([\\w+/=-]+)'");

  private final List<String> headers;
  private final Optional<String> nonce;
  private final boolean needNonce;

  /** An application nearly always sends the same policy, so the last one is kept. */
  private static volatile ContentSecurityPolicies last = new ContentSecurityPolicies(List.of());

  static ContentSecurityPolicies of(Collection<String> headers) {
    List<String> given = List.copyOf(headers);
    ContentSecurityPolicies known = last;
    if (!known.headers.equals(given)) {
      known = new ContentSecurityPolicies(given);
      last = known;
    }
    return known;
  }

  private ContentSecurityPolicies(List<String> headers) {
    this.headers = headers;
    List<List<String>> scriptSources =
        headers.stream()
            .flatMap(header -> Arrays.stream(header.split(",", -1)))
            .flatMap(policy -> scriptSources(policy).stream())
            .toList();
    nonce =
        scriptSources.stream()
            .flatMap(List::stream)
            .map(NONCE::matcher)
            .filter(Matcher::matches)
            .map(match -> match.group(1))
            .findFirst();
    needNonce =
        scriptSources.stream()
            .anyMatch(
                sources ->
                    sources.contains("'strict-dynamic'")
                        || sources.stream()
                            .allMatch(
                                source ->
                                    source.startsWith("'") && !source.equalsIgnoreCase("'self'")));
  }

  Optional<String> nonce() {
    return nonce;
  }

  /** True only if it is certain. A listed host may or may not be the page's own. */
  boolean forbidOwnScripts() {
    return needNonce && nonce.isEmpty();
  }

  boolean needNonce() {
    return needNonce;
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
