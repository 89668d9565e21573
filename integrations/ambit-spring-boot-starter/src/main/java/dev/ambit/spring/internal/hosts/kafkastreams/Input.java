package dev.ambit.spring.internal.hosts.kafkastreams;

import java.util.Objects;
import org.apache.kafka.streams.kstream.Windowed;
import org.jspecify.annotations.Nullable;

/**
 * The record that a processor is handling. It may send on one that it had kept, such as a join's
 * expired side or a window that has closed, and that may be anybody's.
 *
 * @param toKafka whether the processor is Kafka's own, which puts this record's headers on what it
 *     had kept
 */
record Input(@Nullable Object key, long timestamp, boolean toKafka) {
  /** A result of this record is never older than it, and is in a window of its key. */
  boolean releases(@Nullable Object sentKey, long sentTimestamp) {
    return sentTimestamp < timestamp
        || (toKafka
            && sentTimestamp > timestamp
            && sentKey instanceof Windowed<?> window
            && !Objects.deepEquals(window.key(), key));
  }
}
