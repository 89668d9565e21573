package dev.ambit.spring.internal.hosts.rabbit;

import dev.ambit.Operation;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.lifespan.FailedWork;
import dev.ambit.spring.internal.lifespan.RunningWork;
import dev.ambit.spring.internal.transports.MessageListeners;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.DirectMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.RabbitListenerContainerFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ErrorHandler;

/**
 * Finds Spring's RabbitMQ listeners. The boundary is a container's first advice, so a delivery's
 * retries are one unit of work.
 */
final class RabbitListeners extends MessageListeners<AbstractMessageListenerContainer> {
  private static final String NO_MDC = "a failed listener's log line lacks its MDC";
  private static final String EACH_TRY =
      "a failed batch's dead letters may get one message's values, and setAdviceChain removes a container's boundary";

  private final Advice boundary =
      (MethodInterceptor) call -> deliver(call.getArguments()[1], call::proceed);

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
    watchEachTry(container);
  }

  /** Stands inside all advice, where the application cannot replace it. */
  private void watchEachTry(AbstractMessageListenerContainer container) {
    PrivateMember inside =
        PrivateMember.field(AbstractMessageListenerContainer.class, "delegate", null, EACH_TRY);
    PrivateMember advised =
        PrivateMember.field(AbstractMessageListenerContainer.class, "proxy", null, EACH_TRY);
    Object own = inside.get(container);
    if (own == null || own instanceof StandIns.StandIn) {
      return;
    }
    Object watched =
        StandIns.ofInterfaces(
            own,
            (method, arguments, call) ->
                arguments.length == 2 ? tryOnce(arguments[1], call) : call.call());
    inside.set(container, watched);
    if (advised.get(container) == own) {
      advised.set(container, watched);
    }
  }

  private @Nullable Object tryOnce(
      @Nullable Object delivery, Operation<@Nullable Object, Throwable> listener) throws Throwable {
    if (!RunningWork.isInProgress()) {
      return deliver(delivery, listener); // the application has replaced the advice
    }
    return delivery instanceof List<?> ? FailedWork.tryBatch(listener) : listener.call();
  }

  private @Nullable Object deliver(
      @Nullable Object delivery, Operation<@Nullable Object, Throwable> call) throws Throwable {
    return asUnitOfWork(queueOf(delivery), delivery, call);
  }

  @Override
  protected void showFailures(AbstractMessageListenerContainer container, boolean complete) {
    // This kind logs the failure once more, after its error handler.
    if (container instanceof DirectMessageListenerContainer) {
      PrivateMember logger =
          PrivateMember.field(AbstractMessageListenerContainer.class, "logger", Log.class, NO_MDC);
      if (logger.get(container) instanceof Log own) {
        logger.set(container, FailedWork.shownTo(Log.class, own));
      }
    }
    if (PrivateMember.field(
                AbstractMessageListenerContainer.class, "errorHandler", ErrorHandler.class, NO_MDC)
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
