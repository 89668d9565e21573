package dev.ambit.spring;

import static dev.ambit.spring.Applications.ID;
import static dev.ambit.spring.Applications.PLAIN;
import static dev.ambit.spring.Applications.WEB;
import static dev.ambit.spring.Applications.request;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.testing.Threads;
import io.micrometer.observation.ObservationRegistry;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mockito.Mockito;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.restclient.autoconfigure.RestClientAutoConfiguration;
import org.springframework.boot.restclient.autoconfigure.service.HttpServiceClientAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.http.server.reactive.MockServerHttpResponse;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.registry.ImportHttpServices;

@SuppressWarnings("removal") // RestTemplate
class ClientBaggageTest {
  final ApplicationContextRunner withBaggage =
      PLAIN.withBean(
          AllowedBaggage.class,
          () -> AllowedBaggage.builder().allow(ID).onlyFrom("10.0.0.0/8").build());
  final CountDownLatch arrived = new CountDownLatch(1);
  HttpServer server;
  String address;

  @BeforeEach
  void echoTheHeader() throws IOException {
    server =
        HttpServer.create(new InetSocketAddress(java.net.InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          arrived.countDown();
          exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
          exchange.sendResponseHeaders(200, 0);
          try (OutputStream body = exchange.getResponseBody()) {
            body.write(
                String.valueOf(exchange.getRequestHeaders().get("baggage"))
                    .getBytes(java.nio.charset.StandardCharsets.UTF_8));
          }
        });
    server.start();
    address = "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void anUploadIsStreamed() {
    withBaggage
        .withBean(
            RestClient.class,
            () -> RestClient.builder().requestFactory(new SimpleClientHttpRequestFactory()).build())
        .run(
            context ->
                assertThat(
                        ID.callWith(
                            "a",
                            () ->
                                context
                                    .getBean(RestClient.class)
                                    .post()
                                    .uri(address)
                                    .body(
                                        body -> {
                                          body.write(new byte[1 << 20]);
                                          body.flush();
                                          Threads.pass(arrived);
                                        })
                                    .retrieve()
                                    .body(String.class)))
                    .isEqualTo("[id=a]"));
  }

  record Service(RestTemplate mocked, RestTemplate observed) {}

  @Test
  void aTemplateKeepsItsRequestFactoryAndAMockedOneIsNotCalled() {
    Service service =
        new Service(
            Mockito.mock(RestTemplate.class), new RestTemplate(new JdkClientHttpRequestFactory()));
    service.observed.setObservationRegistry(ObservationRegistry.create());
    withBaggage
        .withBean(Service.class, () -> service)
        .withBean(RestTemplate.class, service::mocked)
        .run(
            context -> {
              assertThat(
                      ID.callWith("a", () -> service.observed.getForObject(address, String.class)))
                  .isEqualTo("[id=a]");
              assertThat(service.observed.getRequestFactory())
                  .isInstanceOf(JdkClientHttpRequestFactory.class);
              Mockito.verifyNoInteractions(service.mocked);
            });
  }

  interface Echo {
    @GetExchange
    String echo();
  }

  @ImportHttpServices(group = "echo", types = Echo.class)
  static class Services {}

  @Test
  void anHttpServiceSendsIt() {
    withBaggage
        .withConfiguration(
            AutoConfigurations.of(
                RestClientAutoConfiguration.class,
                HttpServiceClientAutoConfiguration.class,
                org.springframework.boot.http.client.autoconfigure.service
                    .HttpServiceClientPropertiesAutoConfiguration.class))
        .withUserConfiguration(Services.class)
        .withPropertyValues("spring.http.serviceclient.echo.base-url=" + address)
        .run(
            context ->
                assertThat(ID.callWith("a", context.getBean(Echo.class)::echo))
                    .isEqualTo("[id=a]"));
  }

  @ParameterizedTest
  @CsvSource({"10.0.0.1, 'id=a,region=eu'", "192.0.2.1, region=eu"})
  void aGatewayDoesNotSeeTheListedKeysOfACallerWhoIsNotBelieved(String peer, String expected) {
    List<String> headers = new ArrayList<>();
    Supplier<AllowedBaggage> baggage =
        () -> AllowedBaggage.builder().allow(ID).onlyFrom("10.0.0.0/8").build();
    new ReactiveWebApplicationContextRunner()
        .withConfiguration(AutoConfigurations.of(AmbitAutoConfiguration.class))
        .withBean(AllowedBaggage.class, baggage)
        .run(
            context ->
                context
                    .getBean("ambitDisbelievedBaggage", HttpHandlerDecoratorFactory.class)
                    .apply(
                        (request, response) -> {
                          headers.add(request.getHeaders().getFirst("baggage"));
                          return response.setComplete();
                        })
                    .handle(
                        MockServerHttpRequest.get("/")
                            .remoteAddress(new InetSocketAddress(peer, 1))
                            .header("baggage", "id=a,region=eu")
                            .build(),
                        new MockServerHttpResponse())
                    .block());
    WEB.withBean(AllowedBaggage.class, baggage)
        .run(
            context -> {
              MockHttpServletRequest request = new MockHttpServletRequest();
              request.setRemoteAddr(peer);
              request.addHeader("baggage", "id=a,region=eu");
              context
                  .getBean("ambitMockMvcBaggage", FilterRegistrationBean.class)
                  .getFilter()
                  .doFilter(
                      request,
                      new MockHttpServletResponse(),
                      (passed, response) ->
                          headers.add(((HttpServletRequest) passed).getHeader("Baggage")));
            });
    assertThat(headers).containsExactly(expected, expected);
  }
}
