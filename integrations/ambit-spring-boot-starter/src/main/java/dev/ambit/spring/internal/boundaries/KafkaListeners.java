package dev.ambit.spring.internal.boundaries;

import dev.ambit.Context;
import dev.ambit.spring.internal.StandIns;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.kafka.config.KafkaListenerContainerFactory;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.ContainerProperties;

/** Finds Spring's Kafka listeners. A batch listener's call is one unit of work. */
final class KafkaListeners extends MessageListeners {
  KafkaListeners(BeanFactory beans) {
    super(beans);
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
      String source = topics == null ? "Kafka" : String.join(", ", topics);
      if (listener != null) {
        settings.setMessageListener(bounded(listener, source));
      } else if (settings.getAdviceChain().length == 0) {
        // The application will set the listener itself.
        settings.setAdviceChain(
            (org.aopalliance.intercept.MethodInterceptor)
                call -> asUnitOfWork(source, call.getArguments()[0], call::proceed));
      }
      // A request may start the container, whose polling loop must not be that request's task.
      AsyncTaskExecutor threads = settings.getListenerTaskExecutor();
      if (threads != null) {
        settings.setListenerTaskExecutor(
            (AsyncTaskExecutor)
                StandIns.ofInterfaces(
                    threads, (method, arguments, call) -> Context.empty().call(call)));
      }
    }
  }
}
