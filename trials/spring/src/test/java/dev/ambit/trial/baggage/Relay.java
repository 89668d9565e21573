package dev.ambit.trial.baggage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.ContextVar;
import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.toolbar.Recorder;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

/**
 * Passes a request's baggage on by every transport, beside a field of tracing's own. Its only Ambit
 * code is one bean.
 */
@EnableAutoConfiguration
@RestController
@SuppressWarnings({"removal", "FutureReturnValueIgnored"})
public class Relay {
  static final ContextVar<String> TENANT = ContextVar.named("tenant");
  static final ContextVar<String> UNLISTED = ContextVar.named("unlisted");
  static final BlockingQueue<String> HEARD = new LinkedBlockingQueue<>();

  private final RestTemplate ownTemplate = new RestTemplate();
  private static final RestClient OWN_CLIENT = RestClient.create();
  @Autowired RestClient.Builder restClient;
  @Autowired WebClient.Builder webClient;
  @Autowired KafkaTemplate<String, String> kafka;
  @Autowired JmsTemplate jms;

  @Bean
  static AllowedBaggage baggage() {
    return AllowedBaggage.builder().allow(TENANT).onlyTo("127.0.0.1").build();
  }

  @Bean
  static org.springframework.security.web.SecurityFilterChain open(
      org.springframework.security.config.annotation.web.builders.HttpSecurity http)
      throws Exception {
    return http.build();
  }

  public static void main(String[] arguments) {
    try (ConfigurableApplicationContext application =
        SpringApplication.run(
            Relay.class,
            "--ambit.toolbar.enabled=true",
            "--logging.level.root=error",
            "--server.servlet.context-path=/app",
            "--management.tracing.baggage.remote-fields=region",
            "--spring.kafka.template.observation-enabled=true")) {
      String address =
          "http://127.0.0.1:"
              + application.getEnvironment().getProperty("local.server.port")
              + "/app";
      for (String tenant : List.of("acme", "")) {
        String id =
            RestClient.create()
                .get()
                .uri(address + "/relay")
                .header("traceparent", "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01")
                .header("baggage", "region=eu,tenant=" + tenant)
                .retrieve()
                .toBodilessEntity()
                .getHeaders()
                .getFirst("X-Ambit-Request");
        List<String> heard = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
          heard.add(HEARD.poll(40, TimeUnit.SECONDS));
        }
        String right = " [" + tenant + "]";
        assertThat(heard)
            .containsExactlyInAnyOrder(
                "template" + right,
                "own" + right,
                "context" + right,
                "rest" + right + " eu",
                "web" + right + " eu",
                "kafka" + right + " eu",
                "jms" + right + " eu",
                "elsewhere [nobody] eu");
        assertThat(application.getBean(Recorder.class).get(id).stats().get("HTTP").toString())
            .contains(
                "tenant=" + tenant, address + "/_ambit/#", "Kafka relay", "JMS queue://relay");
      }
    } catch (Throwable failure) {
      failure.printStackTrace();
      System.exit(1);
    }
    System.exit(0);
  }

  @GetMapping("/relay")
  void relay(HttpServletRequest request) {
    UNLISTED.set("x");
    String hear = "http://127.0.0.1:" + request.getLocalPort() + "/app/hear?";
    ownTemplate.getForObject(hear + "template", String.class);
    OWN_CLIENT.get().uri(hear + "own").retrieve().toBodilessEntity();
    restClient.build().get().uri(hear + "rest").retrieve().toBodilessEntity();
    restClient
        .build()
        .get()
        .uri(hear.replace("127.0.0.1", "localhost") + "elsewhere")
        .retrieve()
        .toBodilessEntity();
    webClient.build().get().uri(hear + "web").retrieve().toBodilessEntity().block();
    kafka.send("relay", "");
    jms.convertAndSend("relay", "");
    try (jakarta.jms.JMSContext context = jms.getConnectionFactory().createContext()) {
      context.createProducer().setPriority(1).send(context.createQueue("plain"), "x");
    }
  }

  @GetMapping("/hear")
  void hear(HttpServletRequest request) {
    note(request.getQueryString(), String.valueOf(request.getHeader("baggage")));
  }

  @KafkaListener(topics = "relay", groupId = "relay")
  void hear(ConsumerRecord<String, String> record) {
    note("kafka", new String(record.headers().lastHeader("baggage").value(), UTF_8));
  }

  @JmsListener(destination = "relay")
  void hear(jakarta.jms.Message message) throws jakarta.jms.JMSException {
    note("jms", message.getStringProperty("baggage"));
  }

  @JmsListener(destination = "plain")
  void hearPlain(String body) {
    note("context", "");
  }

  static void note(String by, String header) {
    HEARD.add(
        by
            + " ["
            + TENANT.orElse("nobody")
            + "]"
            + (header.contains("region=eu") ? " eu" : "")
            + (header.contains("unlisted") ? " unlisted" : ""));
  }
}
