package dev.ambit.spring.internal.baggage;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.internal.Log;
import dev.ambit.spi.internal.Captures;
import dev.ambit.spring.internal.MessageReader;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.toolbar.panels.OutgoingPanel;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.Destination;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;

/**
 * Reads a listener's message, and writes at the producers of each ConnectionFactory bean, which is
 * after tracing has.
 */
record JmsMessages(Supplier<AllowedBaggage> baggage) implements BeanPostProcessor, MessageReader {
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
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (!(bean instanceof ConnectionFactory)) {
      return bean;
    }
    Object standIn = StandIns.of(bean, this::follow);
    if (standIn == null) {
      Log.warn(
          "Messages that are sent through '"
              + name
              + "' get no baggage, because its class is final or has final methods or open fields. Wrap it in a CachingConnectionFactory bean.");
    }
    return standIn == null ? bean : standIn;
  }

  /**
   * Follows a factory to its connections, those to their sessions, and those to their producers.
   */
  private @Nullable Object follow(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    Object made = call.call();
    if (!method.getName().startsWith("create")
        || !method.getReturnType().isInterface()
        || made instanceof StandIns.StandIn) {
      return made;
    }
    if (made instanceof MessageProducer producer) {
      return StandIns.ofInterfaces(
          producer,
          (sending, given, send) -> {
            for (Object argument : given) {
              if (argument instanceof Message message) {
                write(message, given[0] instanceof Destination to ? to : producer.getDestination());
              }
            }
            return send.call();
          });
    }
    return made instanceof Connection || made instanceof Session
        ? StandIns.ofInterfaces(made, this::follow)
        : made;
  }

  private void write(Message message, @Nullable Destination to) throws JMSException {
    List<String> present = valuesIn(message);
    String value =
        Captures.bindings().asMap().isEmpty()
            ? null
            : baggage.get().injectFor(null, present).orElse(null);
    try {
      if (value != null && !present.equals(List.of(value))) {
        message.setStringProperty(AllowedBaggage.HEADER, value);
      }
    } catch (jakarta.jms.MessageNotWriteableException received) {
      Log.warn(
          "A message that was received is being sent on with its own baggage, since its properties are read-only. Send a copy.");
    }
    OutgoingPanel.sent("JMS " + to, String.join(",", valuesIn(message)));
  }

  private static List<String> valuesIn(Message message) throws JMSException {
    return Stream.ofNullable(message.getStringProperty(AllowedBaggage.HEADER)).toList();
  }
}
