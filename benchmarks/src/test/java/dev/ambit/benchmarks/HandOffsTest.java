package dev.ambit.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.benchmarks.agent.Contender;
import dev.ambit.benchmarks.agent.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class HandOffsTest {
  @ParameterizedTest
  @ValueSource(strings = {"AGENT", "AGENT OPENTELEMETRY", "OPENTELEMETRY AGENT"})
  void theAgentGetsEveryHandOffRightAloneAndBesideOpenTelemetrys(String agents) {
    List<String> options =
        Arrays.stream(agents.split(" "))
            .flatMap(name -> Contender.valueOf(name).options().stream())
            .toList();
    assertThat(Table.results(Contender.AGENT, options))
        .hasSizeGreaterThan(28)
        .allSatisfy((check, result) -> assertThat(result).as(check).isEqualTo("yes"));
  }

  @Test
  void wrappersAndTheAgentTogetherGiveWhatWrappersDoAlone() {
    Map<String, String> alone = Table.results(Contender.WRAPPERS, List.of());
    assertThat(alone).containsEntry("`execute`", "yes").containsEntry("`remove(task)`", "no");
    assertThat(Table.results(Contender.WRAPPERS, Contender.AGENT.options())).isEqualTo(alone);
  }
}
