package dev.ambit.spring.internal.boundaries;

import dev.ambit.boundary.internal.Boundary;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.jms.config.JmsListenerContainerFactory;
import org.springframework.jms.listener.AbstractMessageListenerContainer;

/** Finds Spring's JMS listeners. */
final class JmsListeners extends MessageListeners {
  JmsListeners(Supplier<Boundary> boundary) {
    super(boundary);
  }

  @Override
  boolean isFactory(Object bean) {
    return bean instanceof JmsListenerContainerFactory<?>;
  }

  @Override
  void adopt(@Nullable Object candidate) {
    if (candidate instanceof AbstractMessageListenerContainer container
        && container.getMessageListener() != null) {
      Object destination =
          container.getDestination() == null
              ? container.getDestinationName()
              : container.getDestination();
      container.setupMessageListener(
          bounded(container.getMessageListener(), String.valueOf(destination)));
    }
  }
}
