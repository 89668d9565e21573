package dev.ambit.spring.internal.hosts.integration;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.lifespan.Boundaries;
import dev.ambit.spring.internal.lifespan.FailedWork;
import dev.ambit.spring.internal.lifespan.RunningWork;
import java.util.ArrayList;
import java.util.List;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.integration.config.ConsumerEndpointFactoryBean;
import org.springframework.integration.config.SourcePollingChannelAdapterFactoryBean;
import org.springframework.integration.endpoint.AbstractPollingEndpoint;
import org.springframework.integration.endpoint.SourcePollingChannelAdapter;
import org.springframework.integration.util.ErrorHandlingTaskExecutor;
import org.springframework.util.ErrorHandler;

/**
 * Makes each poll of a message source a unit of work, with the flow that it feeds. A queue's
 * consumer is left to {@link QueuedMessages}.
 */
record Pollers(Boundaries boundaries) implements BeanHook {
  private static final String NO_MDC = "a failed poll's log line lacks its MDC";

  private record Poll(Boundaries boundaries, String label) implements MethodInterceptor {
    @Override
    public @Nullable Object invoke(MethodInvocation poll) throws Throwable {
      return boundaries.<@Nullable Object, Throwable>call(
          label,
          () -> {
            Object message = poll.proceed();
            if (message == null) {
              RunningWork.markIdle();
            }
            return message;
          });
    }
  }

  @Override
  public Object adopt(Object bean, String name) {
    Object endpoint = endpointOf(bean);
    if (endpoint instanceof AbstractPollingEndpoint
        && PrivateMember.field(AbstractPollingEndpoint.class, "taskExecutor", null, NO_MDC)
                .get(endpoint)
            instanceof ErrorHandlingTaskExecutor executor) {
      PrivateMember handler =
          PrivateMember.field(
              ErrorHandlingTaskExecutor.class, "errorHandler", ErrorHandler.class, NO_MDC);
      if (handler.get(executor) instanceof ErrorHandler own) {
        handler.set(executor, FailedWork.shownTo(ErrorHandler.class, own));
      }
    }
    if (endpoint instanceof SourcePollingChannelAdapter source) {
      bound(source, name);
    }
    return bean;
  }

  /** These factories start their endpoints themselves, so nothing else may ask for one. */
  static @Nullable Object endpointOf(Object bean) {
    return bean instanceof SourcePollingChannelAdapterFactoryBean sources
        ? sources.getObject()
        : bean instanceof ConsumerEndpointFactoryBean consumers ? consumers.getObject() : bean;
  }

  private void bound(SourcePollingChannelAdapter source, String name) {
    PrivateMember chain =
        PrivateMember.field(
            AbstractPollingEndpoint.class, "adviceChain", List.class, "polls get no context");
    List<Advice> advice = new ArrayList<>();
    if (chain.get(source) instanceof List<?> own) {
      own.forEach(each -> advice.add((Advice) each));
    }
    if (chain.exists() && advice.stream().noneMatch(Poll.class::isInstance)) {
      advice.add(0, new Poll(boundaries, "poll of " + name));
      source.setAdviceChain(advice);
    }
  }
}
