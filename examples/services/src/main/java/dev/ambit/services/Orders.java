package dev.ambit.services;

import dev.ambit.baggage.AllowedBaggage;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** Takes an order, publishes it from a pool, and later gets its receipt. */
@EnableAutoConfiguration
@RestController
final class Orders {
  private final Map<String, Set<String>> tenantsByOrder = new ConcurrentHashMap<>();
  private final KafkaTemplate<String, String> kafka;
  private final Executor pool;

  Orders(KafkaTemplate<String, String> kafka, @Qualifier("applicationTaskExecutor") Executor pool) {
    this.kafka = kafka;
    this.pool = pool;
  }

  @Bean
  static AllowedBaggage baggage() {
    return Services.BAGGAGE;
  }

  @PostMapping("/orders/{id}")
  @SuppressWarnings("FutureReturnValueIgnored") // the template logs a failure
  void order(@PathVariable("id") String id) {
    pool.execute(() -> kafka.send(Services.TOPIC, id, id));
  }

  @PostMapping("/receipts/{id}")
  void receipt(@PathVariable("id") String id) {
    tenantsByOrder
        .computeIfAbsent(id, first -> ConcurrentHashMap.newKeySet())
        .add(Services.TENANT.orElse("nobody"));
  }

  @GetMapping("/receipts")
  Map<String, Set<String>> receipts() {
    return tenantsByOrder;
  }
}
