package dev.ambit.toolbar.internal;

import static org.assertj.core.api.Assertions.assertThat;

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
        "shown, then secret=[hunter, cut off"
      })
  void theWholeOfASensitiveValueIsMaskedAndTheRestShown(String text) {
    assertThat(Masks.pairs(text)).contains("shown", Masks.MASK).doesNotContain("hunter", "1234");
  }
}
