package dev.ambit.baggage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.testing.Logged;
import dev.ambit.testing.Server;
import dev.ambit.testing.ServletContainer;
import dev.ambit.testing.Web;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.web.client.RestClient;

class BaggageTest {
  final ContextVar<String> tenant = ContextVar.named("tenant");
  final ContextVar<Long> user = ContextVar.named("user");
  final AllowedBaggage baggage =
      AllowedBaggage.builder()
          .allow(tenant)
          .allow("user-id", user, String::valueOf, Long::valueOf)
          .build();
  final Logged logged = new Logged();

  @AfterEach
  void stopCollecting() {
    logged.close();
  }

  Context extract(String... values) {
    return baggage.extract(Context.empty(), List.of(values));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"acme", "", " a b ", "Zoë 東京 😀", "a+b=c,d;e%20\"\\", "line\r\nX-Forged: 1"})
  void anyTextSurvivesAsOneSafeEntry(String text) {
    String header = tenant.callWith(text, () -> baggage.inject(List.of())).orElseThrow();
    assertThat(header).matches("tenant=[!#-+\\--:<-\\[\\]-~]*");
    assertThat(extract(header).call(tenant::get)).isEqualTo(text);
  }

  @Test
  void repeatedHeadersSpacesAndPropertiesAreReadAndUnlistedEntriesIgnored() {
    assertThat(
            extract(
                "tenant=first, admin=true", "", " user-id = 7 ;source=x;flag ,,\ttenant=a+b%20c"))
        .isEqualTo(Context.empty().with(user, 7L).with(tenant, "a+b c"));
    assertThat(logged.messages()).isEmpty();
  }

  static Stream<String> malformed() {
    return Stream.of(
        "user-id",
        "user-id=seven",
        "user-id=7%4",
        "user-id=%zz",
        "user-id=7 8",
        "user-id=\"7\";p",
        "user-id=" + "0".repeat(9000));
  }

  @ParameterizedTest
  @MethodSource("malformed")
  void aBadEntryIsDroppedWithOneLineAndTheOthersStay(String member) {
    assertThat(extract(member + ",tenant=acme")).isEqualTo(Context.empty().with(tenant, "acme"));
    assertThat(logged.messages())
        .singleElement()
        .asString()
        .startsWith("The baggage entry 'user-id' was dropped")
        .hasSizeLessThan(200);
  }

  @Test
  void otherPartiesEntriesAreSentAsTheyAreAndOneThatDoesNotFitIsNot() {
    Context context =
        Context.empty()
            .with(tenant, "é".repeat(2000))
            .with(user, 7L)
            .with(ContextVar.named("unlisted"), "x");
    assertThat(context.call(() -> baggage.inject(List.of("a=%41;p=1, user-id=1", "b=2"))))
        .hasValue("a=%41;p=1,b=2,user-id=7");
    assertThat(logged.messages()).singleElement().asString().contains("'tenant' was not sent");
    assertThat(baggage.inject(List.of("a=1"))).isEmpty();
  }

  @Test
  void secretsAndBadKeysCannotBeListed() {
    AllowedBaggage.Builder builder = AllowedBaggage.builder().allow(tenant);
    assertThat(
            List.<ContextVar<String>>of(
                ContextVar.secret("card"),
                ContextVar.named("two words"),
                ContextVar.named("tenant")))
        .allSatisfy(
            variable ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> builder.allow(variable))
                    .withMessageContaining(variable.name()));
  }

  @Test
  void bothHttpClientsReachTheFilter() {
    try (Frame frame = tenant.bind("Zoë & co");
        Server server =
            ServletContainer.TOMCAT.start(
                (classes, app) -> {
                  AmbitListener.install(app, Lifespan.builder().build());
                  Web.filter(app, "/*", new BaggageFilter(baggage));
                  Web.route(
                      app,
                      "/a",
                      (request, response) -> {
                        response.setContentType("text/plain;charset=UTF-8");
                        response
                            .getWriter()
                            .print(
                                tenant.orElse("nobody")
                                    + " "
                                    + request.getHeader("baggage").startsWith("other=1"));
                      });
                })) {
      HttpRequest request = baggage.inject(server.request("/a", "baggage", "other=1").build());
      assertThat(server.send(HttpRequest.newBuilder(request, (name, value) -> true)).body())
          .isEqualTo("Zoë & co true");
      assertThat(
              RestClient.builder()
                  .requestInterceptor(new BaggageInterceptor(baggage))
                  .build()
                  .get()
                  .uri(server.uri("/a"))
                  .header("baggage", "other=1")
                  .retrieve()
                  .body(String.class))
          .isEqualTo("Zoë & co true");
      assertThat(server.get("/a", "baggage", "tenant=%").body()).isEqualTo("nobody false");
    }
  }
}
