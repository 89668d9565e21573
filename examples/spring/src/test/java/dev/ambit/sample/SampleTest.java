package dev.ambit.sample;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ambit.testing.Threads;
import java.io.File;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SampleTest {
  @ParameterizedTest(name = "virtual threads: {0}")
  @ValueSource(booleans = {false, true})
  void sixtyFourClientsSeeOnlyTheirOwnValuesAndEachRequestBeanClosesOnce(boolean virtual)
      throws Exception {
    assumeTrue(!virtual || Runtime.version().feature() >= 21, "Virtual threads need Java 21");
    try (Running sample = new Running("-Dspring.threads.virtual.enabled=" + virtual)) {
      Threads.race(
          64,
          client -> {
            for (int i = 0; i < 20; i++) {
              String id = client + "x" + i;
              String locale = List.of("fr", "de", "ja").get((client + i) % 3);
              assertThat(
                      sample.get(
                          (i % 2 == 0 ? "/async" : "/callable") + "?order=o" + id,
                          "baggage",
                          "tenant=t" + id,
                          "Accept-Language",
                          locale,
                          "Authorization",
                          "Basic "
                              + Base64.getEncoder()
                                  .encodeToString(("u" + id + ":demo").getBytes(UTF_8))))
                  .isEqualTo("t%1$s u%1$s o%1$s %2$s t%1$s".formatted(id, locale));
            }
            return null;
          });
      await()
          .untilAsserted(
              () -> assertThat(sample.get("/ledgers")).isEqualTo("1280 made, 1280 closed"));
      assertThat(sample.get("/common-pool", "baggage", "tenant=acme")).isEqualTo("nobody");
      assertThat(sample.get("/_ambit/")).contains("404");

      sample.get("/later", "baggage", "tenant=last");
      sample.stop();
      assertThat(sample.log()).contains("Finished with the ledger of last").doesNotContain("ERROR");
    }
  }

  @Test
  void theTenantReachesASecondProcesssLogLineAndTheAgentAndToolbarWorkInAFatJar() throws Exception {
    String agent =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("java.class.path"))
            .filter(entry -> entry.matches(".*ambit-agent[^/\\\\]*\\.jar"))
            .findFirst()
            .orElseThrow();
    try (Running second = new Running();
        Running first =
            new Running(
                "-javaagent:" + agent,
                "-Dsample.downstream=" + second.address,
                "-Dambit.toolbar.enabled=true",
                "-Dambit.toolbar.token=t")) {
      assertThat(first.get("/relay", "baggage", "tenant=acme%20ltd")).isEqualTo("accepted");
      await()
          .untilAsserted(
              () ->
                  assertThat(second.log())
                      .contains(
                          "[task-1] [acme ltd] Finished with the ledger of acme ltd, decorated for acme ltd"));
      assertThat(first.get("/common-pool", "baggage", "tenant=acme")).isEqualTo("acme");
      assertThat(first.get("/_ambit/api/requests", "Authorization", "Bearer t"))
          .contains("GET /relay");
      assertThat(first.log()).contains("/_ambit/?token=t").doesNotContain("WARNING");
    }
  }
}
