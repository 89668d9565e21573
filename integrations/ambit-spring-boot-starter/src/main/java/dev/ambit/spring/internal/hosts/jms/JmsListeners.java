package dev.ambit.spring.internal.hosts.jms;

import dev.ambit.spring.internal.lifespan.FailedWork;
import dev.ambit.spring.internal.transports.MessageListeners;
import java.util.Objects;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.jms.config.JmsListenerContainerFactory;
import org.springframework.jms.listener.AbstractMessageListenerContainer;
import org.springframework.util.ErrorHandler;

/** Finds Spring's JMS listeners. */
final class JmsListeners extends MessageListeners<AbstractMessageListenerContainer> {
  JmsListeners(BeanFactory beans) {
    super(beans, JmsListenerContainerFactory.class, AbstractMessageListenerContainer.class);
  }

  @Override
  protected void bound(AbstractMessageListenerContainer container) {
    Object listener = container.getMessageListener();
    if (listener != null) {
      Object destination =
          container.getDestination() == null
              ? container.getDestinationName()
              : container.getDestination();
      container.setupMessageListener(bounded(listener, String.valueOf(destination)));
    }
  }

  /** With no handler the container logs a warning, as this does in its name. */
  @Override
  protected void showFailures(AbstractMessageListenerContainer container, boolean complete) {
    ErrorHandler handler =
        Objects.requireNonNullElse(
            container.getErrorHandler(),
            failure ->
                org.apache.commons.logging.LogFactory.getLog(container.getClass())
                    .warn(
                        "Execution of JMS message listener failed, and no ErrorHandler has been set.",
                        failure));
    container.setErrorHandler(FailedWork.shownTo(ErrorHandler.class, handler));
  }
}
