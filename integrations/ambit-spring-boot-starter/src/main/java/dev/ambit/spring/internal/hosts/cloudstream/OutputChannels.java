package dev.ambit.spring.internal.hosts.cloudstream;

import dev.ambit.spring.internal.toolbar.OutgoingPanel;
import dev.ambit.spring.internal.transports.ListedValues;
import java.util.List;
import java.util.Optional;
import org.springframework.cloud.stream.messaging.DirectWithAttributesChannel;
import org.springframework.integration.channel.interceptor.VetoCapableInterceptor;
import org.springframework.integration.support.MessageBuilder;
import org.springframework.messaging.Message;
import org.springframework.messaging.MessageChannel;
import org.springframework.messaging.support.ChannelInterceptor;
import org.springframework.messaging.support.InterceptableChannel;

/** Writes the baggage on the messages that StreamBridge and functions send. */
record OutputChannels(ListedValues listed) implements ChannelInterceptor, VetoCapableInterceptor {
  @Override
  public boolean shouldIntercept(String name, InterceptableChannel channel) {
    return channel instanceof DirectWithAttributesChannel binding
        && !"input".equals(binding.getAttribute("type"));
  }

  @Override
  public Message<?> preSend(Message<?> message, MessageChannel channel) {
    List<String> present = ListedValues.valuesOf(message.getHeaders().get(ListedValues.HEADER));
    Optional<String> written = listed.write(present);
    OutgoingPanel.sent(
        "Binding " + ((DirectWithAttributesChannel) channel).getComponentName(),
        written.orElse(String.join(",", present)));
    return written.isEmpty()
        ? message
        : MessageBuilder.fromMessage(message)
            .setHeader(ListedValues.HEADER, written.get().isEmpty() ? null : written.get())
            .build();
  }
}
