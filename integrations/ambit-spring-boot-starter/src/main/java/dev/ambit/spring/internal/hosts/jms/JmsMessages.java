package dev.ambit.spring.internal.hosts.jms;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.internal.Log;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.toolbar.OutgoingPanel;
import dev.ambit.spring.internal.transports.Baggage;
import dev.ambit.spring.internal.transports.MessageReader;
import jakarta.jms.CompletionListener;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.Destination;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.JMSProducer;
import jakarta.jms.Message;
import jakarta.jms.MessageNotWriteableException;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.InfrastructureProxy;
import org.springframework.jms.core.JmsTemplate;

/**
 * Reads a listener's message, and writes at the producers of each ConnectionFactory bean, which is
 * after tracing has.
 */
record JmsMessages(Baggage baggage, Coverage coverage) implements BeanHook, MessageReader {
  @Override
  public Context read(Context start, Object message) {
    try {
      return message instanceof Message received
          ? baggage.get().extract(start, valuesIn(received))
          : start;
    } catch (JMSException e) {
      Log.error("A message's baggage could not be read, so it is handled without.", e);
      return start;
    }
  }

  @Override
  public Object adopt(Object bean, String name) {
    if (bean instanceof JmsTemplate template
        && template.getConnectionFactory() != null
        && !(template.getConnectionFactory() instanceof StandIns.StandIn)) {
      template.setConnectionFactory(forTemplate(template.getConnectionFactory()));
    }
    if (bean instanceof JmsTemplate) {
      coverage.note("client", name, "sends the allowed baggage");
    }
    return bean instanceof ConnectionFactory
        ? Objects.requireNonNullElse(StandIns.of(bean, this::follow), bean)
        : bean;
  }

  /**
   * For a factory that is no bean, or whose class cannot be extended. Transactions see through such
   * a proxy.
   */
  private ConnectionFactory forTemplate(ConnectionFactory factory) {
    ProxyFactory proxy = new ProxyFactory(StandIns.ofInterfaces(factory, this::follow));
    proxy.addInterface(InfrastructureProxy.class);
    proxy.addAdvice(
        (MethodInterceptor)
            call ->
                call.getMethod().getDeclaringClass() == InfrastructureProxy.class
                    ? factory
                    : call.proceed());
    return (ConnectionFactory) proxy.getProxy();
  }

  /** Follows a factory to its connections, sessions and contexts, and those to their producers. */
  private @Nullable Object follow(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    Object made = call.call();
    if (!method.getName().startsWith("create")
        || !method.getReturnType().isInterface()
        || made instanceof StandIns.StandIn) {
      return made;
    }
    if (made instanceof MessageProducer || made instanceof JMSProducer) {
      return sending(made);
    }
    return made instanceof Connection || made instanceof Session || made instanceof JMSContext
        ? StandIns.ofInterfaces(made, this::follow)
        : made;
  }

  /**
   * A message or a producer may be used again for another request, so each gets its own property
   * back.
   */
  private Object sending(Object producer) {
    return StandIns.ofInterfaces(
        producer,
        (method, given, send) -> {
          if (!method.getName().equals("send") && !method.getName().equals("publish")) {
            Object result = send.call();
            return result == producer ? sending(producer) : result;
          }
          Message message =
              (Message)
                  Arrays.stream(given).filter(Message.class::isInstance).findFirst().orElse(null);
          String earlier =
              message != null
                  ? message.getStringProperty(AllowedBaggage.HEADER)
                  : ((JMSProducer) producer).propertyExists(AllowedBaggage.HEADER)
                      ? ((JMSProducer) producer).getStringProperty(AllowedBaggage.HEADER)
                      : null;
          String value =
              baggage.write(earlier == null ? List.of() : List.of(earlier)).orElse(earlier);
          boolean changed = !Objects.equals(value, earlier) && set(message, producer, value);
          OutgoingPanel.sent(
              "JMS "
                  + (given[0] instanceof Destination to
                      ? to
                      : producer instanceof MessageProducer own ? own.getDestination() : ""),
              Objects.toString(changed ? value : earlier, ""));
          try {
            return send.call();
          } finally {
            // An asynchronous send owns its message until it completes.
            if (changed && !(given[given.length - 1] instanceof CompletionListener)) {
              set(message, producer, earlier);
            }
          }
        });
  }

  private static boolean set(@Nullable Message message, Object producer, @Nullable String value)
      throws JMSException {
    try {
      if (message != null) {
        message.setStringProperty(AllowedBaggage.HEADER, value);
      } else {
        ((JMSProducer) producer).setProperty(AllowedBaggage.HEADER, Objects.toString(value, ""));
      }
      return true;
    } catch (MessageNotWriteableException readOnly) {
      Log.warn(
          "A message keeps the baggage that it has, since its properties are read-only. Send a new message each time.");
      return false;
    }
  }

  private static List<String> valuesIn(Message message) throws JMSException {
    return Stream.ofNullable(message.getStringProperty(AllowedBaggage.HEADER)).toList();
  }
}
