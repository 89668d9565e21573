package dev.ambit.baggage.kafka;

import static java.util.Objects.requireNonNull;

import dev.ambit.baggage.AllowedBaggage;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/**
 * Adds the listed variables to each record that a producer sends. Name it last in {@code
 * interceptor.classes}, and put the {@link AllowedBaggage} itself in the configuration under {@link
 * #BAGGAGE_CONFIG}.
 */
public final class BaggageProducerInterceptor<K, V> implements ProducerInterceptor<K, V> {
  /** The key of the {@link AllowedBaggage} in the producer's configuration. */
  public static final String BAGGAGE_CONFIG = "ambit.baggage";

  private @Nullable KafkaBaggage baggage;

  /** Called by Kafka. */
  public BaggageProducerInterceptor() {}

  @Override
  public void configure(Map<String, ?> configuration) {
    if (!(configuration.get(BAGGAGE_CONFIG) instanceof AllowedBaggage allowed)) {
      throw new ConfigException(
          "BaggageProducerInterceptor does not know what to send. Put an AllowedBaggage object in the producer's configuration, under '"
              + BAGGAGE_CONFIG
              + "'.");
    }
    baggage = KafkaBaggage.of(allowed);
  }

  @Override
  public ProducerRecord<K, V> onSend(ProducerRecord<K, V> record) {
    return requireNonNull(baggage, "configure was not called").inject(record);
  }

  @Override
  public void onAcknowledgement(@Nullable RecordMetadata sent, @Nullable Exception failure) {}

  @Override
  public void close() {}
}
