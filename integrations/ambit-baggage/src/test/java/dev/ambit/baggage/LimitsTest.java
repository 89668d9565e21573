package dev.ambit.baggage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.testing.Jvm;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LimitsTest {
  static final ContextVar<String> K = ContextVar.named("k");
  static final AllowedBaggage ALL = AllowedBaggage.builder().allow(K).build();

  static String roundTrip(String value) {
    return ALL.extract(
            Context.empty(), K.callWith(value, () -> ALL.inject(List.of())).stream().toList())
        .call(() -> K.orElse("dropped"));
  }

  @Test
  void aLoneEntryMayFillTheHeaderOrBeEmpty() {
    assertThat(roundTrip("x".repeat(8190))).hasSize(8190);
    assertThat(roundTrip("x".repeat(8191))).isEqualTo("dropped");
    assertThat(roundTrip("")).isEmpty();
    assertThat(K.callWith("x".repeat(8191), () -> ALL.inject(List.of("k=anothers")))).contains("");
    assertThat(
            ALL.extract(Context.empty(), List.of("k = ;p=1"))
                .<String, RuntimeException>call(K::get))
        .isEmpty();
    assertThat(K.callWith("x".repeat(8186), () -> ALL.inject(List.of("a=1"))).orElseThrow())
        .hasSize(8192);
    assertThat(K.callWith("x".repeat(8187), () -> ALL.inject(List.of("a=1")))).contains("a=1");
  }

  @Test
  void onlyListedHostsGetIt() {
    AllowedBaggage some = AllowedBaggage.builder().allow(K).onlyTo("billing", "*.Acme.com").build();
    K.runWith(
        "v",
        () -> {
          assertThat(
                  Stream.of(
                          "billing",
                          "a.b.acme.COM",
                          "acme.com",
                          "notacme.com",
                          "a.acme.com.example",
                          "")
                      .filter(host -> some.injectFor(host, List.of()).isPresent()))
              .containsExactly("billing", "a.b.acme.COM");
          assertThat(some.injectFor("example", List.of("k=passed-on"))).contains("");
        });
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AllowedBaggage.builder().onlyTo("https://acme.com"))
        .withMessageContaining("no scheme");
  }

  @Test
  void onlyListedCallersAreBelievedAndAnothersClaimIsNotPassedOn() {
    AllowedBaggage some = AllowedBaggage.builder().allow(K).onlyFrom("10.16.0.0/12", "::1").build();
    assertThat(
            Stream.of(
                    "10.31.255.1",
                    "10.32.0.1",
                    "::ffff:10.16.0.1",
                    "[0:0:0:0:0:0:0:1]",
                    "::2",
                    "localhost",
                    "")
                .filter(
                    peer ->
                        some.extractFrom(peer, Context.empty(), List.of("k=v")).call(K::isBound)))
        .containsExactly("10.31.255.1", "::ffff:10.16.0.1", "[0:0:0:0:0:0:0:1]");
    some.extractFrom("::2", Context.empty(), List.of("k=claimed"))
        .run(() -> assertThat(some.injectFor("billing", List.of("a=1,k=claimed"))).contains("a=1"));
    assertThat(some.injectFor(null, List.of("k=of-a-dead-letter"))).isEmpty();
    for (String bad : List.of("10.0.0.0/33", "localhost", "300.1.1.1", "10.0.0.0/")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> AllowedBaggage.builder().onlyFrom(bad))
          .withMessageContaining("10.0.0.0/8");
    }
  }

  static final class Child {
    public static void main(String[] arguments) {
      ALL.extractFromEnvironment(Context.empty())
          .run(
              () ->
                  System.out.print(
                      K.orElse("nobody").equals("Zoë, \"x\"") + " " + System.getenv("BAGGAGE")));
    }
  }

  @Test
  void aChildProcessGetsTheVariablesAndNoEarlierOnes() throws IOException {
    ProcessBuilder child =
        Jvm.command(List.of("-cp", System.getProperty("java.class.path"), Child.class.getName()));
    child.environment().put("BAGGAGE", "a=1,k=inherited");
    assertThat(
            new String(
                K.callWith("Zoë, \"x\"", () -> ALL.inject(child))
                    .start()
                    .getInputStream()
                    .readAllBytes(),
                UTF_8))
        .startsWith("true a=1,k=Zo%C3%AB");
    assertThat(ALL.inject(child).environment()).containsEntry("BAGGAGE", "a=1");
  }
}
