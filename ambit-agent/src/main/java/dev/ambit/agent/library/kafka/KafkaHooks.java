package dev.ambit.agent.library.kafka;

import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.runtime.Callbacks;
import org.jspecify.annotations.Nullable;

/** Runs a send's callback as whoever sent the record. */
@Library("Kafka")
public final class KafkaHooks {
  private KafkaHooks() {}

  @Hook(
      type = "org.apache.kafka.clients.producer.KafkaProducer",
      method = "send(ProducerRecord, Callback)",
      at = REPLACE_ARGUMENT)
  public static @Nullable Object sends(@Argument(1) @Nullable Object callback) {
    return Callbacks.bind(callback);
  }
}
