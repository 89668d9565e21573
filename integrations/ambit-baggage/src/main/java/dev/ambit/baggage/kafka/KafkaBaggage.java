package dev.ambit.baggage.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.boundary.internal.WorkFrame;
import dev.ambit.lifespan.RunningLifespan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;

/**
 * Reads and writes the baggage of Kafka records.
 *
 * <pre>{@code
 * KafkaBaggage.of(BAGGAGE).forEach(lifespan, consumer.poll(timeout), this::handle);
 * }</pre>
 */
public final class KafkaBaggage {
  private final AllowedBaggage baggage;

  private KafkaBaggage(AllowedBaggage baggage) {
    this.baggage = baggage;
  }

  /** Returns one that sends and accepts what {@code baggage} lists. */
  public static KafkaBaggage of(AllowedBaggage baggage) {
    return new KafkaBaggage(requireNonNull(baggage, "baggage"));
  }

  /**
   * Returns a copy of {@code record} with the bound variables, or {@code record} if nothing
   * changes. One with none bound keeps its header, as a dead letter should.
   */
  public <K, V> ProducerRecord<K, V> inject(ProducerRecord<K, V> record) {
    return baggage
        .injectFor(null, valuesIn(record.headers()))
        .map(
            value -> {
              ProducerRecord<K, V> copy =
                  new ProducerRecord<>(
                      record.topic(),
                      record.partition(),
                      record.timestamp(),
                      record.key(),
                      record.value(),
                      Arrays.asList(record.headers().toArray()));
              copy.headers().remove(AllowedBaggage.HEADER);
              if (!value.isEmpty()) {
                copy.headers().add(AllowedBaggage.HEADER, value.getBytes(UTF_8));
              }
              return copy;
            })
        .orElse(record);
  }

  /**
   * Returns {@code context} with the listed variables that a record has. A bad entry is logged and
   * dropped.
   */
  public Context extract(Context context, ConsumerRecord<?, ?> record) {
    return baggage.extract(context, valuesIn(record.headers()));
  }

  /**
   * Handles each record in turn, as a unit of work of its own: it begins from the lifespan's state
   * and the record's baggage, and has a request scope if the lifespan has scopes. What the handler
   * throws ends that unit, and the loop.
   *
   * @throws RejectedExecutionException once shutdown has begun; the record in turn was not handled
   */
  public <K, V> void forEach(
      RunningLifespan lifespan,
      Iterable<ConsumerRecord<K, V>> records,
      Consumer<? super ConsumerRecord<K, V>> handler) {
    Boundary boundary = new Boundary(lifespan);
    for (ConsumerRecord<K, V> record : records) {
      WorkFrame work =
          boundary.enter("message from " + record.topic(), start -> extract(start, record));
      work.callAndClose(
          () -> {
            if (!work.isAdmitted()) {
              throw new RejectedExecutionException(
                  "The record at offset %d of %s-%d was not handled, because the lifespan's shutdown has begun. Do not commit it."
                      .formatted(record.offset(), record.topic(), record.partition()));
            }
            handler.accept(record);
            return record;
          });
    }
  }

  private static List<String> valuesIn(Headers headers) {
    List<String> values = new ArrayList<>(1);
    headers
        .headers(AllowedBaggage.HEADER)
        .forEach(
            header -> {
              if (header.value() != null) {
                values.add(new String(header.value(), UTF_8));
              }
            });
    return values;
  }
}
