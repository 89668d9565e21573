package dev.ambit.services;

import dev.ambit.ContextVar;
import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.testing.KafkaBroker;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts a broker and both services in one JVM. */
public final class Services {
  static final ContextVar<String> TENANT = ContextVar.named("tenant");
  static final AllowedBaggage BAGGAGE =
      AllowedBaggage.builder().allow(TENANT).onlyTo("127.0.0.1").onlyFrom("127.0.0.0/8").build();
  static final String TOPIC = "orders";

  private Services() {}

  /** Takes the port for orders, which is 8080 by default. */
  public static void main(String[] arguments) {
    String broker = startBroker().address();
    String orders =
        addressOf(
            start(
                Orders.class,
                broker,
                "--server.port=" + (arguments.length > 0 ? arguments[0] : "8080")));
    start(Billing.class, broker, "--server.port=0", "--orders=" + orders);
    System.out.println(
        "Ready. Try: curl -X POST -H 'baggage: tenant=acme' "
            + orders
            + "/orders/1; sleep 1; curl "
            + orders
            + "/receipts");
  }

  static KafkaBroker startBroker() {
    return new KafkaBroker(4).withTopics(4, TOPIC);
  }

  static ConfigurableApplicationContext start(Class<?> service, String broker, String... settings) {
    return SpringApplication.run(
        service,
        Stream.concat(Stream.of("--spring.kafka.bootstrap-servers=" + broker), Stream.of(settings))
            .toArray(String[]::new));
  }

  static String addressOf(ConfigurableApplicationContext service) {
    return "http://127.0.0.1:" + service.getEnvironment().getProperty("local.server.port");
  }
}
