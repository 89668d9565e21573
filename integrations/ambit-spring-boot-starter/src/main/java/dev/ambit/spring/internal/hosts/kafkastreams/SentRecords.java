package dev.ambit.spring.internal.hosts.kafkastreams;

import dev.ambit.spring.internal.transports.ListedValues;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** Writes the baggage on what a topology sends. Kafka makes it. */
public final class SentRecords implements ProducerInterceptor<Object, Object> {
  private @Nullable Topologies host;

  public SentRecords() {}

  @Override
  public void configure(Map<String, ?> settings) {
    host = (Topologies) settings.get(Topologies.SELF);
  }

  /**
   * A store's cache may write one record's change while another is handled, so a changelog gets
   * none.
   */
  @Override
  public ProducerRecord<Object, Object> onSend(ProducerRecord<Object, Object> record) {
    String value =
        host == null || record.topic().endsWith("-changelog") ? null : baggageOf(record, host);
    if (value == null) {
      return record;
    }
    RecordHeaders headers = new RecordHeaders(record.headers().toArray());
    headers.remove(ListedValues.HEADER);
    if (!value.isEmpty()) {
      headers.add(ListedValues.HEADER, value.getBytes(StandardCharsets.UTF_8));
    }
    return new ProducerRecord<>(
        record.topic(),
        record.partition(),
        record.timestamp(),
        record.key(),
        record.value(),
        headers);
  }

  /** Returns null to leave the header as it is, and the empty text to remove it. */
  private static @Nullable String baggageOf(ProducerRecord<?, ?> record, Topologies host) {
    Input input = RecordBoundary.input();
    if (input != null && record.timestamp() != null && input.releases(null, record.timestamp())) {
      return input.toKafka() ? "" : null;
    }
    return host.listed().write(Topologies.baggageOf(record.headers())).orElse(null);
  }

  @Override
  public void onAcknowledgement(@Nullable RecordMetadata sent, @Nullable Exception failure) {}

  @Override
  public void close() {}
}
