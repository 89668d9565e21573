package dev.ambit.spring.internal.boundaries;

import dev.ambit.boundary.internal.Boundary;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.config.KafkaListenerContainerFactory;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.ContainerProperties;

/** Finds Spring's Kafka listeners. A batch listener's call is one unit of work. */
final class KafkaListeners extends MessageListeners {
  KafkaListeners(Supplier<Boundary> boundary) {
    super(boundary);
  }

  @Override
  boolean isFactory(Object bean) {
    return bean instanceof KafkaListenerContainerFactory<?>;
  }

  @Override
  void adopt(@Nullable Object candidate) {
    if (candidate instanceof AbstractMessageListenerContainer<?, ?> container) {
      ContainerProperties settings = container.getContainerProperties();
      Object listener = settings.getMessageListener();
      String[] topics = settings.getTopics();
      if (listener != null) {
        settings.setMessageListener(
            bounded(listener, topics == null ? "Kafka" : String.join(", ", topics)));
      }
    }
  }
}
