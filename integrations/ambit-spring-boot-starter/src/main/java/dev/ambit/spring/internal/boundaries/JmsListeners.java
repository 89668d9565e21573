package dev.ambit.spring.internal.boundaries;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.jms.config.JmsListenerContainerFactory;
import org.springframework.jms.listener.AbstractMessageListenerContainer;

/** Finds Spring's JMS listeners. */
final class JmsListeners extends MessageListeners {
  JmsListeners(BeanFactory beans) {
    super(beans);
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
