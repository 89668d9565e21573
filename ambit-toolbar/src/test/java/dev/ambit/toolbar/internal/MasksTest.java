package dev.ambit.toolbar.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.toolbar.Recorder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MasksTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"tokens\":[\"hunter\",\n\"hunter]\"],\"shown\":1}",
        "{\"credentials\": {\"user\":\"bob\",\"value\":{\"a\":\"hunter\"}}, \"shown\":1}",
        "{\"shown\":1,\"pin\":1234, \"password\":\"a\\\"hunter",
        "Login[password=a)hunter, and hunter, shown=1]",
        "user[password]=a&hunter&shown=1",
        "shown=1&Pass%77ord=hunter",
        "shown, then secret=[hunter, cut off",
        "<w:Password type='t'>hunter</w:Password>shown",
        "<entry key=\"password\">hunter</entry>shown",
        "field 'passwords[0]': rejected value [hunter]; codes [shown]",
        "shown Key (api_token)=(hunter) exists",
        "setPassword(\"hunter\") shown",
        "{\"name\" : \"password\",\n \"value\" : \"hunter\"} shown",
        "<input name='password' type='text' value='hunter'> shown",
        "form-data; name=password\r\n\r\nhunter\r\n--shown",
        "Authorization: Digest a=\"b\", response=\"hunter\"\nshown",
        "password: |\n  hunter\nshown: 1",
        "shown next=%2Fa%3Ftoken%3Dhunter",
        "postgres://bob@corp:hunter@db shown",
        "bearer hunter1 shown",
        "shown pinCode=hunter",
        "[accept:\"shown\", authorization:\"Bearer hunter\"]",
        "shown postgres://bob:hunter@db/shop",
        "redis://:hun@hunter@db shown",
        "jdbc:oracle:thin:shown/hunter@db",
        "amqp://shown:hunter… (9 more characters)",
        "on field 'password': rejected value [a]hunter]; codes [shown]",
        "--x\r\nContent-Disposition: form-data; name=\"password\"\r\nContent-Type: text/plain\r\n\r\na\r\nhunter\r\n--x\r\nshown",
        "private_data=hunter&shown=1",
        "app:\n  api-keys:\n    - hunter\n    - hunter\n  shown: 1",
        "api-keys:\r\n- hunter\r\nshown: 1",
        "secrets:\n  a: hunter\nshown: 1",
        "shown /reset/eyJhbGciOiJIUzI1NiJ9.hunter.hunter/confirm",
        "shown -----BEGIN RSA PRIVATE KEY-----\nhunter\n-----END RSA PRIVATE KEY-----",
        "shown -----BEGIN PRIVATE KEY-----\nhunter",
        "shown JSESSIONID=hunter",
        "shown APIKey=hunter",
        "shown accesstoken=hunter",
        "shown password2=hunter",
        "X-Api-Key: hunter\nAccept: shown",
        "{'password': 'hunter', 'shown': 1}",
        "{\\\"token\\\":\\\"hunter\\\",\\\"b\\\":1}\nshown",
        "shown password = hunter",
        "<shown><password>hunter</password></shown>",
        "<input name=\"password\" type=\"text\" value=\"hunter\"> shown",
        "run --password hunter shown",
        ":secret => \"hunter\" shown",
        "shown: the password is 'hunter'",
        "sent Bearer hunter1.a-b shown",
        "{\"name\":\"password\",\"value\":\"hunter\"} shown",
        "{\"password\":\n \"hunter\"} shown"
      })
  void theWholeOfASensitiveValueIsMaskedAndTheRestShown(String text) {
    assertThat(Masks.pairs(text)).contains("shown", Masks.MASK).doesNotContain("hunter", "1234");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.DuplicateKeyException: order 7 exists",
        "status code: 500",
        "the key is missing",
        "Basic information",
        "http://localhost:8080/a@b",
        "at Keys.load(Keys.java:12)",
        "Map<String, Token> is empty",
        "List<Token> is empty",
        "shipping=fast",
        "author=Ada&keyword=x&passengers=3&monkey=1&tokenizer=a&secretary=b&bypass=no",
        "order 4111111111111112 at 1766212345678",
        "41111111-1111-1111-8111-111111111111",
        "no token\n\nwas sent"
      })
  void proseIsLeftAlone(String text) {
    assertThat(Masks.pairs(text)).isEqualTo(text);
  }

  @Test
  void aStatementKeepsItsColumnsAndLosesItsSecretLiterals() {
    assertThat(
            Masks.sql(
                "update u set password = 'it''s hunter', name='shown' where author_id=a.id and key=?"))
        .isEqualTo(
            "update u set password = "
                + Masks.MASK
                + ", name='shown' where author_id=a.id and key=?");
  }

  /** Quadratic work on these would take hours. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        ")",
        "key ",
        "key=",
        "://a:",
        "://a:b@",
        "<key ",
        "key\";",
        "&a",
        ", ",
        "[",
        "Bearer a",
        "eyJ",
        "eyJ-",
        "4 ",
        "-----BEGIN PRIVATE KEY",
        "key:\n",
        " key:\n",
        "key\r\n",
        "@"
      })
  @org.junit.jupiter.api.Timeout(60)
  void aLongTextIsReadOnce(String part) {
    for (String start : List.of("", "pwd=a", "x://a:")) {
      assertThat(Masks.pairs(start + part.repeat(200_000) + "x\npwd=hunter")).isNotEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "`password`=N'hunter'",
        "token in ('hunter', 'hunter')",
        "pwd = crypt('hunter', gen_salt('bf'))",
        "cfg='{\"password\":\"hunter\"}'",
        "url='postgres://bob:hunter@db'"
      })
  void aSecretLiteralIsMaskedInAnyPredicate(String predicate) {
    assertThat(Masks.sql("select 1 from t where " + predicate + " and a='shown'"))
        .contains("a='shown'")
        .doesNotContain("hunter");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "4111111111111111",
        "4111 1111 1111 1111",
        "5555-5555-5555-4444",
        "378282246310005"
      })
  void aCardNumberIsMaskedWhereverItIs(String card) {
    assertThat(
            List.of(
                Masks.pairs("paid with " + card + "."),
                Masks.url("/pay?n=" + card.replace(" ", "%20")),
                Masks.sql("insert into t values ('" + card + "')")))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains(Masks.MASK)
                    .doesNotContain(card.substring(card.length() - 4)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"AKIA", "ASIA", "ghp_", "ghu_", "ghr_", "sk_test_", "rk_live_", "xoxa-"})
  void aVendorsKeyIsMaskedUnderAnyName(String start) {
    assertThat(Masks.pairs("used " + start + "A1B2".repeat(4) + " today"))
        .isEqualTo("used " + Masks.MASK + " today");
  }

  @Test
  void usersAddAndExemptNamesWhileTheirRecorderIsOpen() {
    String text = "customerTaxId=1&sort_key=2&api_key=3";
    try (Recorder recorder = Recorder.builder().mask("tax-id").unmask("sortKey").build()) {
      assertThat(Masks.url(text))
          .isEqualTo("customerTaxId=#&sort_key=2&api_key=#".replace("#", Masks.MASK));
    }
    assertThat(Masks.url(text))
        .isEqualTo("customerTaxId=1&sort_key=#&api_key=#".replace("#", Masks.MASK));
  }

  @Test
  void whatAParameterOrAHeaderHoldsIsMaskedToo() {
    assertThat(
            Masks.url(
                    "a=shown&v=%7B%22password%22%3A%22hunter%22%7D&db=postgres%3A%2F%2Fbob%3Ahunter%40db")
                + Masks.header("X-Data", "{\"token\":\"hunter\"}"))
        .contains("a=shown")
        .doesNotContain("hunter");
  }
}
