package dev.ambit.services;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ambit.baggage.kafka.BaggageProducerInterceptor;
import dev.ambit.baggage.kafka.KafkaBaggage;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.testing.KafkaBroker;
import dev.ambit.testing.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.client.RestClient;

@Tag("slow")
class ServicesTest {
  static KafkaBroker broker;

  @BeforeAll
  static void start() {
    broker = Services.startBroker();
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  static String tenantOf(int order) {
    return order % 101 == 100 ? "nobody" : "t" + order % 101;
  }

  @Test
  void tenThousandOrdersKeepTheirTenantsThroughFailuresAndRebalances() {
    List<Billing> billing = new ArrayList<>();
    try (ConfigurableApplicationContext orders =
        Services.start(Orders.class, broker.address(), "--server.port=0")) {
      Supplier<ConfigurableApplicationContext> node =
          () -> {
            ConfigurableApplicationContext started =
                Services.start(
                    Billing.class,
                    broker.address(),
                    "--spring.main.web-application-type=none",
                    "--orders=" + Services.addressOf(orders));
            billing.add(started.getBean(Billing.class));
            return started;
          };
      RestClient client =
          RestClient.builder()
              .requestFactory(new org.springframework.http.client.SimpleClientHttpRequestFactory())
              .baseUrl(Services.addressOf(orders))
              .build();
      Map<String, Set<String>> receipts = orders.getBean(Orders.class).receipts();
      BiConsumer<Integer, Integer> send =
          (from, to) ->
              Threads.race(
                  4,
                  part -> {
                    for (int order = from + part; order < to; order += 4) {
                      client
                          .post()
                          .uri("/orders/" + order)
                          .header(
                              "baggage",
                              tenantOf(order).equals("nobody")
                                  ? "tenant=%"
                                  : "tenant=" + tenantOf(order))
                          .retrieve()
                          .toBodilessEntity();
                    }
                    return part;
                  });

      ConfigurableApplicationContext first = node.get();
      send.accept(0, 4000);
      try (ConfigurableApplicationContext second = node.get()) {
        send.accept(4000, 7000);
        await().atMost(Duration.ofMinutes(2)).until(() -> billing.get(1).opened.get() > 0);
        first.close();
        send.accept(7000, 10_100);
        await().atMost(Duration.ofMinutes(3)).until(() -> receipts.size() == 10_100);
      }
      receipts.forEach(
          (order, tenants) ->
              assertThat(tenants).as(order).containsExactly(tenantOf(Integer.parseInt(order))));
    }
    assertThat(billing)
        .allSatisfy(each -> assertThat(each.closed).hasValue(each.opened.get()).hasPositiveValue());
    assertThat(billing.stream().flatMap(each -> each.declined.stream()).distinct()).hasSize(10);
  }

  @Test
  void withoutSpringEachRecordOfABatchKeepsItsOwnValuesIntoADeadLetterTopic() {
    broker.withTopics(1, "plain", "dead");
    List<String> seen = new ArrayList<>();
    try (KafkaProducer<String, String> producer =
            new KafkaProducer<>(
                Map.of(
                    "bootstrap.servers",
                    broker.address(),
                    "interceptor.classes",
                    BaggageProducerInterceptor.class.getName(),
                    BaggageProducerInterceptor.BAGGAGE_CONFIG,
                    Services.BAGGAGE),
                new StringSerializer(),
                new StringSerializer());
        KafkaConsumer<String, String> consumer =
            new KafkaConsumer<>(
                Map.of(
                    "bootstrap.servers",
                    broker.address(),
                    "group.id",
                    "plain",
                    "auto.offset.reset",
                    "earliest"),
                new StringDeserializer(),
                new StringDeserializer());
        RunningLifespan lifespan = Lifespan.builder().build().start()) {
      ProducerRecord<String, String> shared = new ProducerRecord<>("plain", "x");
      List.of("a", "b")
          .forEach(tenant -> Services.TENANT.callWith(tenant, () -> producer.send(shared)));
      var unused = producer.send(shared);
      ProducerRecord<String, String> bad = new ProducerRecord<>("plain", "x");
      bad.headers()
          .add("baggage", null)
          .add("baggage", new byte[] {'t', 'e', 'n', 'a', 'n', 't', '=', '%', -1});
      unused = producer.send(bad);

      consumer.subscribe(List.of("plain", "dead"));
      await()
          .pollInSameThread()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> {
                var records = consumer.poll(Duration.ofMillis(100));
                KafkaBaggage.of(Services.BAGGAGE)
                    .forEach(
                        lifespan,
                        records,
                        record ->
                            seen.add(record.topic() + " " + Services.TENANT.orElse("nobody")));
                for (ConsumerRecord<String, String> record : records.records("plain")) {
                  var unusedToo =
                      producer.send(
                          new ProducerRecord<>(
                              "dead", null, record.key(), record.value(), record.headers()));
                }
                return seen.size() == 8;
              });
    }
    assertThat(seen)
        .containsExactlyInAnyOrder(
            "plain a",
            "plain b",
            "plain nobody",
            "plain nobody",
            "dead a",
            "dead b",
            "dead nobody",
            "dead nobody");
  }
}
