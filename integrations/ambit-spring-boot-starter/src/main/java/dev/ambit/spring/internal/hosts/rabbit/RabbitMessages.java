package dev.ambit.spring.internal.hosts.rabbit;

import com.rabbitmq.client.AMQP;
import dev.ambit.Context;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.toolbar.OutgoingPanel;
import dev.ambit.spring.internal.transports.Baggage;
import dev.ambit.spring.internal.transports.ListedValues;
import dev.ambit.spring.internal.transports.MessageReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.rabbit.AsyncRabbitTemplate;
import org.springframework.amqp.rabbit.core.BatchingRabbitTemplate;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.amqp.rabbit.retry.RepublishMessageRecoverer;
import org.springframework.amqp.rabbit.support.MessagePropertiesConverter;
import org.springframework.amqp.support.AmqpHeaders;

/**
 * Reads a listener's message, and writes as a template converts its properties. That is after
 * tracing has, and leaves the caller's message as it is.
 */
record RabbitMessages(Baggage baggage, Coverage coverage) implements BeanHook, MessageReader {
  @Override
  public Context read(Context start, Object message) {
    return baggage.readMessage(
        start,
        message,
        each ->
            each instanceof Message received
                ? valuesIn(received.getMessageProperties().getHeaders())
                : null);
  }

  /** A sender that packs several messages into one gives them all the first one's headers. */
  private static List<String> valuesIn(Map<String, ? extends @Nullable Object> headers) {
    return headers.containsKey(AmqpHeaders.BATCH_SIZE)
        ? List.of()
        : ListedValues.valuesOf(headers.get(ListedValues.HEADER));
  }

  @Override
  public Object adopt(Object bean, String name) {
    if (bean instanceof AsyncRabbitTemplate async) {
      adopt(async.getRabbitTemplate(), name);
    } else if (bean instanceof BatchingRabbitTemplate) {
      coverage.note("client", name, "sends no baggage: one thread sends the messages of several");
    } else if (bean instanceof RabbitTemplate template
        && PrivateMember.field(
                    RabbitTemplate.class,
                    "messagePropertiesConverter",
                    MessagePropertiesConverter.class,
                    "it sends no baggage")
                .get(template)
            instanceof MessagePropertiesConverter own
        && !(own instanceof StandIns.StandIn)) {
      template.setMessagePropertiesConverter(
          (MessagePropertiesConverter)
              StandIns.nearest(
                  own,
                  (method, arguments, call) -> {
                    Object converted = call.call();
                    return converted instanceof AMQP.BasicProperties properties
                        ? withBaggage(properties)
                        : converted;
                  }));
      coverage.note("client", name, "sends the allowed baggage");
    }
    return bean;
  }

  private AMQP.BasicProperties withBaggage(AMQP.BasicProperties properties) {
    Map<String, Object> headers =
        new HashMap<>(Objects.requireNonNullElse(properties.getHeaders(), Map.of()));
    // Cloud Stream republishes a failed batch from inside its listener, so no try is seen to fail.
    Optional<String> written =
        headers.containsKey(RepublishMessageRecoverer.X_EXCEPTION_STACKTRACE)
            ? Optional.empty()
            : baggage.write(ListedValues.valuesOf(headers.get(ListedValues.HEADER)));
    written.ifPresent(
        value ->
            headers.compute(
                ListedValues.HEADER, (name, earlier) -> value.isEmpty() ? null : value));
    OutgoingPanel.sent(
        "RabbitMQ", String.join(",", ListedValues.valuesOf(headers.get(ListedValues.HEADER))));
    return written.isEmpty() ? properties : properties.builder().headers(headers).build();
  }
}
