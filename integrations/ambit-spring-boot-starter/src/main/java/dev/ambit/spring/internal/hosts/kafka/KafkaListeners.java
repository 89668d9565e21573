package dev.ambit.spring.internal.hosts.kafka;

import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.lifespan.FailedWork;
import dev.ambit.spring.internal.transports.MessageListeners;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.kafka.config.KafkaListenerContainerFactory;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.AfterRollbackProcessor;
import org.springframework.kafka.listener.CommonErrorHandler;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.listener.RecordInterceptor;

/** Finds Spring's Kafka listeners. A batch listener's call is one unit of work. */
final class KafkaListeners extends MessageListeners<AbstractMessageListenerContainer<?, ?>> {
  KafkaListeners(BeanFactory beans) {
    super(beans, KafkaListenerContainerFactory.class, AbstractMessageListenerContainer.class);
  }

  @Override
  protected void bound(AbstractMessageListenerContainer<?, ?> container) {
    ContainerProperties settings = container.getContainerProperties();
    Object listener = settings.getMessageListener();
    String[] topics = settings.getTopics();
    String source = topics == null ? "Kafka" : String.join(", ", topics);
    if (listener != null) {
      settings.setMessageListener(bounded(listener, source));
    } else if (settings.getAdviceChain().length == 0) {
      // The application will set the listener itself.
      settings.setAdviceChain(
          (org.aopalliance.intercept.MethodInterceptor)
              call -> asUnitOfWork(source, call.getArguments()[0], call::proceed));
    }
  }

  @Override
  @SuppressWarnings({
    "unchecked",
    "deprecation",
    "removal"
  }) // each stand-in has its original's types; either manager may be set
  protected void showFailures(AbstractMessageListenerContainer<?, ?> any, boolean complete) {
    AbstractMessageListenerContainer<Object, Object> container =
        (AbstractMessageListenerContainer<Object, Object>) any;
    ContainerProperties settings = container.getContainerProperties();
    CommonErrorHandler handler = container.getCommonErrorHandler();
    if (handler == null
        && complete
        && settings.getKafkaAwareTransactionManager() == null
        && settings.getTransactionManager() == null) {
      handler = new DefaultErrorHandler(); // as the container would make for itself
    }
    if (handler != null) {
      container.setCommonErrorHandler(FailedWork.shownTo(CommonErrorHandler.class, handler));
    }
    container.setAfterRollbackProcessor(
        FailedWork.shownTo(AfterRollbackProcessor.class, container.getAfterRollbackProcessor()));
    if (PrivateMember.method(
                AbstractMessageListenerContainer.class,
                "getRecordInterceptor",
                "an interceptor does not see a failed listener's MDC")
            .get(container)
        instanceof RecordInterceptor<?, ?> interceptor) {
      container.setRecordInterceptor(FailedWork.shownTo(RecordInterceptor.class, interceptor));
    }
  }
}
