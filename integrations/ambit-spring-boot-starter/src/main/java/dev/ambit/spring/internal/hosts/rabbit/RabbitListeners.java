package dev.ambit.spring.internal.hosts.rabbit;

import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.lifespan.FailedWork;
import dev.ambit.spring.internal.transports.MessageListeners;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.RabbitListenerContainerFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ErrorHandler;

/**
 * Finds Spring's RabbitMQ listeners. The boundary is a container's first advice, so a delivery's
 * retries are one unit of work.
 */
final class RabbitListeners extends MessageListeners<AbstractMessageListenerContainer> {
  private final Advice boundary =
      (MethodInterceptor)
          call ->
              asUnitOfWork(queueOf(call.getArguments()[1]), call.getArguments()[1], call::proceed);

  RabbitListeners(BeanFactory beans) {
    super(beans, RabbitListenerContainerFactory.class, AbstractMessageListenerContainer.class);
  }

  /** A container reads its advice as it initialises. */
  @Override
  public void prepare(Object bean, String name) {
    if (bean instanceof AbstractMessageListenerContainer container) {
      bound(container);
    }
  }

  @Override
  protected void bound(AbstractMessageListenerContainer container) {
    if (PrivateMember.method(
                    AbstractMessageListenerContainer.class,
                    "getAdviceChain",
                    "RabbitMQ's messages get no context")
                .get(container)
            instanceof Advice[] own
        && !List.of(own).contains(boundary)) {
      container.setAdviceChain(
          Stream.concat(Stream.of(boundary), Stream.of(own)).toArray(Advice[]::new));
    }
  }

  @Override
  protected void showFailures(AbstractMessageListenerContainer container, boolean complete) {
    if (PrivateMember.field(
                AbstractMessageListenerContainer.class,
                "errorHandler",
                ErrorHandler.class,
                "a failed listener's log line lacks its MDC")
            .get(container)
        instanceof ErrorHandler handler) {
      container.setErrorHandler(FailedWork.shownTo(ErrorHandler.class, handler));
    }
  }

  private static String queueOf(@Nullable Object delivery) {
    Object first = delivery instanceof List<?> batch && !batch.isEmpty() ? batch.get(0) : delivery;
    return first instanceof Message message
        ? Objects.toString(message.getMessageProperties().getConsumerQueue(), "RabbitMQ")
        : "RabbitMQ";
  }
}
