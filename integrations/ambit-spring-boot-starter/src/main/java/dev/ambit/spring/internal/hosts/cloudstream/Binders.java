package dev.ambit.spring.internal.hosts.cloudstream;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.lifespan.Boundaries;
import dev.ambit.spring.internal.transports.ListedValues;
import dev.ambit.spring.internal.transports.MessageListeners;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.cloud.stream.binder.AbstractMessageChannelBinder;
import org.springframework.cloud.stream.binder.DefaultBinderFactory;
import org.springframework.cloud.stream.config.ConsumerEndpointCustomizer;
import org.springframework.cloud.stream.config.ListenerContainerCustomizer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.integration.core.MessageProducer;
import org.springframework.messaging.MessageChannel;

/**
 * Makes each message that a binder delivers a unit of work. A container that Ambit knows gets the
 * boundary, which then takes in the retries and the error channel. With any other binder it is
 * around each try.
 *
 * <p>A binder takes one customizer of each kind, which may be the application's, so this follows
 * those.
 */
record Binders(BeanFactory beans) implements BeanHook, DefaultBinderFactory.Listener {
  private static final String LOSS = "a binding's messages get no context";

  @Override
  public void afterBinderContextInitialized(
      String configuration, ConfigurableApplicationContext binderContext) {
    binderContext
        .getBeansOfType(AbstractMessageChannelBinder.class)
        .forEach((name, binder) -> adopt(binder, name));
  }

  @Override
  @SuppressWarnings("unchecked") // each is given what the binder gave before
  public Object adopt(Object bean, String name) {
    if (!(bean instanceof AbstractMessageChannelBinder<?, ?, ?> binder)) {
      return bean;
    }
    PrivateMember containers =
        PrivateMember.field(AbstractMessageChannelBinder.class, "containerCustomizer", null, LOSS);
    Object forEndpoints =
        PrivateMember.field(AbstractMessageChannelBinder.class, "consumerCustomizer", null, LOSS)
            .get(binder);
    Object forContainers = containers.get(binder);
    if (forContainers != null && forEndpoints != null && !(forContainers instanceof Containers)) {
      Containers adopting = new Containers((ListenerContainerCustomizer<Object>) forContainers);
      containers.set(binder, adopting);
      ConsumerEndpointCustomizer<MessageProducer> endpoints =
          (endpoint, destination, group) -> {
            ((ConsumerEndpointCustomizer<MessageProducer>) forEndpoints)
                .configure(endpoint, destination, group);
            if (!adopting.any && endpoint.getOutputChannel() != null) {
              endpoint.setOutputChannel(bounded(endpoint.getOutputChannel(), destination));
            }
          };
      binder.setConsumerEndpointCustomizer(endpoints);
      Coverage.of(beans).note("listener", name, "runs each message as a unit of work");
    }
    return bean;
  }

  private MessageChannel bounded(MessageChannel input, String destination) {
    Boundaries boundaries = Boundaries.of(beans);
    ListedValues listed = ListedValues.of(beans);
    return (message, timeout) ->
        boundaries.<Boolean, RuntimeException>call(
            "message from " + destination,
            start ->
                listed.read(
                    start, ListedValues.valuesOf(message.getHeaders().get(ListedValues.HEADER))),
            () -> input.send(message, timeout));
  }

  private final class Containers implements ListenerContainerCustomizer<Object> {
    private final ListenerContainerCustomizer<Object> own;
    volatile boolean any;

    Containers(ListenerContainerCustomizer<Object> own) {
      this.own = own;
    }

    @Override
    public void configure(Object container, String destination, String group) {
      own.configure(container, destination, group);
      any =
          beans.getBeanProvider(MessageListeners.class).stream()
              .anyMatch(host -> host.adoptContainer(container));
    }
  }
}
