package dev.ambit.spring.internal.hosts.kafka;

import static java.util.Objects.requireNonNull;

import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.executors.HandedFutures;
import dev.ambit.spring.internal.lifespan.FailedWork;
import dev.ambit.spring.internal.transports.MessageListeners;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.kafka.config.KafkaListenerContainerFactory;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.AfterRollbackProcessor;
import org.springframework.kafka.listener.CommonErrorHandler;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.listener.RecordInterceptor;
import org.springframework.kafka.listener.adapter.HandlerAdapter;
import org.springframework.kafka.listener.adapter.InvocationResult;
import org.springframework.kafka.listener.adapter.MessagingMessageListenerAdapter;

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
      keepReplies(listener);
      settings.setMessageListener(bounded(listener, source));
    } else if (settings.getAdviceChain().length == 0) {
      // The application will set the listener itself.
      settings.setAdviceChain(
          (org.aopalliance.intercept.MethodInterceptor)
              call ->
                  call.getMethod().getName().equals("onMessage")
                      ? asUnitOfWork(source, call.getArguments()[0], call::proceed)
                      : call.proceed());
    }
  }

  /**
   * Spring sends a reply in a stage of the future that a listener returns, and another request may
   * complete that.
   */
  private static void keepReplies(Object listener) {
    if (listener instanceof MessagingMessageListenerAdapter<?, ?> adapter
        && PrivateMember.field(
                    MessagingMessageListenerAdapter.class,
                    "handlerMethod",
                    HandlerAdapter.class,
                    "an asynchronous reply is sent as whoever completes it")
                .get(adapter)
            instanceof HandlerAdapter handler
        && handler.isAsyncReplies()
        && !(handler instanceof StandIns.StandIn)) {
      adapter.setHandlerMethod(
          (HandlerAdapter)
              requireNonNull(
                  StandIns.of(handler, (method, arguments, call) -> handed(call.call()))));
    }
  }

  private static @Nullable Object handed(@Nullable Object result) {
    return result instanceof InvocationResult chosen
        ? new InvocationResult(handed(chosen.result()), chosen.sendTo(), chosen.messageReturnType())
        : result instanceof CompletableFuture<?> future ? HandedFutures.forCaller(future) : result;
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
