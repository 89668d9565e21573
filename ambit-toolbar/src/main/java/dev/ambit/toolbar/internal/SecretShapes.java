package dev.ambit.toolbar.internal;

import java.util.List;
import java.util.regex.Pattern;

/** Masks the secrets that can be told by their form, whatever their name. */
final class SecretShapes {
  private static final List<String> STARTS =
      List.of(
          "eyJ",
          "-----BEGIN",
          "AKIA",
          "ASIA",
          "ghp_",
          "gho_",
          "ghr_",
          "ghs_",
          "ghu_",
          "github_pat_",
          "k_live_",
          "k_test_",
          "xox");
  private static final int SHORTEST_CARD = 13;

  /** A private key, a JWT, and the keys of AWS, GitHub, Stripe and Slack. */
  private static final Pattern KEY =
      Pattern.compile(
          "(?s)-----BEGIN[A-Z +]{0,30}PRIVATE[ +]KEY.*?(?:-----END[A-Z +]{0,50}+-----|\\z)"
              + "|(?<![\\w-])(?:[A-Za-z]{1,20}+[_-])?eyJ[\\w-]{8,}+(?:(?:\\.[\\w-]*+){2,4}+|(?:\\.[\\w-]*+)?…)"
              + "|(?<![A-Za-z\\d])(?:A[KS]IA[A-Z\\d]{16}|(?:gh[oprsu]_|github_pat_|[rs]k_(?:live|test)_|xox[a-z]-)[\\w-]{16,}+)");

  /** The lengths and first digits of the large card networks. */
  private static final Pattern CARD =
      Pattern.compile(
          "(?<![A-Za-z\\d]|[\\p{XDigit}][.-])(?:[2-6]\\d{3}(?:[ +-]?\\d{4}){3}|3\\d{3}[ +-]?\\d{6}[ +-]?\\d{4,5}|4\\d{12})(?![A-Za-z\\d]|-\\p{XDigit})");

  private SecretShapes() {}

  static String masked(String text) {
    String rest = text;
    for (String start : STARTS) {
      if (text.contains(start)) {
        rest = KEY.matcher(text).replaceAll(Masks.MASK);
        break;
      }
    }
    int digits = 0;
    for (int i = 0; i < rest.length() && digits < SHORTEST_CARD; i++) {
      char c = rest.charAt(i);
      digits = c >= '0' && c <= '9' ? digits + 1 : c == ' ' || c == '-' || c == '+' ? digits : 0;
    }
    return digits < SHORTEST_CARD
        ? rest
        : CARD.matcher(rest)
            .replaceAll(number -> passesLuhn(number.group()) ? Masks.MASK : number.group());
  }

  private static boolean passesLuhn(String number) {
    String digits = number.replaceAll("\\D", "");
    int sum = 0;
    for (int i = 0; i < digits.length(); i++) {
      int value = (digits.charAt(digits.length() - 1 - i) - '0') << (i % 2);
      sum += value > 9 ? value - 9 : value;
    }
    return sum % 10 == 0;
  }
}
