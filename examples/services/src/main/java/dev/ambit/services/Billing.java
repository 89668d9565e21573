package dev.ambit.services;

import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.scope.Scopes;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.util.backoff.FixedBackOff;
import org.springframework.web.client.RestClient;

/** Bills each order, with an invoice that lives as long as its message. */
@EnableAutoConfiguration
final class Billing {
  final AtomicInteger opened = new AtomicInteger();
  final AtomicInteger closed = new AtomicInteger();
  final Set<String> declined = ConcurrentHashMap.newKeySet();
  private final RestClient orders;

  Billing(RestClient.Builder client, @Value("${orders}") String address) {
    orders = client.baseUrl(address).build();
  }

  @Bean
  static AllowedBaggage baggage() {
    return Services.BAGGAGE;
  }

  @Bean
  static DefaultErrorHandler retries() {
    return new DefaultErrorHandler(new FixedBackOff(0, 5));
  }

  /** An order whose id ends in 000 is declined at first, and so is delivered again. */
  @KafkaListener(topics = Services.TOPIC, groupId = "billing")
  void bill(String id) {
    Invoice invoice = Scopes.CURRENT.get().get("request", "invoice", () -> new Invoice(id));
    if (id.endsWith("000") && declined.add(id)) {
      throw new IllegalStateException("Order " + id + " was declined");
    }
    orders.post().uri("/receipts/{id}", invoice.order).retrieve().toBodilessEntity();
  }

  private final class Invoice implements AutoCloseable {
    final String order;

    Invoice(String order) {
      this.order = order;
      opened.incrementAndGet();
    }

    @Override
    public void close() {
      closed.incrementAndGet();
    }
  }
}
