package dev.ambit.spring.internal.hosts.integration;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.hold.internal.HeldContext;
import dev.ambit.hold.internal.Holds;
import dev.ambit.hold.internal.SharedSetUp;
import dev.ambit.internal.CaptureReason;
import dev.ambit.spi.internal.Captures;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.executors.Arrival;
import dev.ambit.spring.internal.lifespan.Boundaries;
import dev.ambit.spring.internal.lifespan.FailedWork;
import dev.ambit.spring.internal.lifespan.RunningWork;
import dev.ambit.spring.internal.transports.ListedValues;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.integration.channel.ExecutorChannelInterceptorAware;
import org.springframework.integration.channel.interceptor.VetoCapableInterceptor;
import org.springframework.integration.endpoint.PollingConsumer;
import org.springframework.integration.support.context.NamedComponent;
import org.springframework.messaging.Message;
import org.springframework.messaging.MessageChannel;
import org.springframework.messaging.MessageHandler;
import org.springframework.messaging.PollableChannel;
import org.springframework.messaging.support.ExecutorChannelInterceptor;
import org.springframework.messaging.support.InterceptableChannel;

/**
 * Has a message that waits in a channel handled in its sender's context. One whose sender had none,
 * or is not known, is a unit of work of its own. The message is not changed, so it can be stored as
 * before.
 */
final class QueuedMessages implements ExecutorChannelInterceptor, VetoCapableInterceptor, BeanHook {
  private static final ContextVar<Consumer<@Nullable Exception>> ENDING =
      ContextVar.named("ambit.handling");

  private final Boundaries boundaries;
  private final ListedValues listed;

  /** The queues that an endpoint polls. Code that receives for itself keeps its own context. */
  private final Set<MessageChannel> polled =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  /** By a message's id, which the message alone keeps reachable, and then by channel. */
  private final Map<UUID, Map<MessageChannel, Waiting>> waiting = new WeakHashMap<>();

  /**
   * @param sender null if that had no context, or if one message waits twice and so may be either
   *     sender's
   */
  private record Waiting(@Nullable HeldContext sender, int copies) {}

  QueuedMessages(Boundaries boundaries, ListedValues listed) {
    this.boundaries = boundaries;
    this.listed = listed;
  }

  @Override
  public Object adopt(Object bean, String name) {
    if (Pollers.endpointOf(bean) instanceof PollingConsumer consumer) {
      polled.add(consumer.getInputChannel());
    }
    return bean;
  }

  @Override
  public boolean shouldIntercept(String name, InterceptableChannel channel) {
    return channel instanceof ExecutorChannelInterceptorAware && !ExecutorChannels.isOne(channel);
  }

  @Override
  public Message<?> preSend(Message<?> message, MessageChannel channel) {
    UUID id = message.getHeaders().getId();
    if (id != null && (!(channel instanceof PollableChannel) || polled.contains(channel))) {
      Context sender = SharedSetUp.isInProgress() ? Context.empty() : Context.capture();
      HeldContext held = Captures.holdsNothing(sender) ? null : Holds.forWaiting(sender);
      Waiting earlier;
      synchronized (waiting) {
        Map<MessageChannel, Waiting> channels =
            waiting.computeIfAbsent(id, first -> new HashMap<>(2));
        earlier = channels.get(channel);
        channels.put(
            channel,
            earlier == null ? new Waiting(held, 1) : new Waiting(null, earlier.copies + 1));
      }
      if (earlier != null) {
        release(earlier.sender);
        release(held);
      }
    }
    return message;
  }

  @Override
  public void afterSendCompletion(
      Message<?> message, MessageChannel channel, boolean sent, @Nullable Exception failure) {
    if (!sent) {
      release(take(message, channel));
    }
  }

  @Override
  public Message<?> beforeHandle(
      Message<?> message, MessageChannel channel, MessageHandler handler) {
    HeldContext sender = take(message, channel);
    if (sender == null) {
      RunningWork work =
          boundaries.begin(
              "message from "
                  + (channel instanceof NamedComponent named
                      ? named.getComponentName()
                      : "a channel"),
              start ->
                  listed.read(
                      start, ListedValues.valuesOf(message.getHeaders().get(ListedValues.HEADER))));
      ENDING.set(
          failure -> {
            if (failure != null) {
              work.failed(failure);
            }
            work.end();
          });
    } else {
      Frame frame = requireNonNull(Arrival.ADDING.contextFor(sender.context())).enter();
      ENDING.set(
          failure -> {
            if (failure != null) {
              FailedWork.note(
                  failure, Captures.withBridged(Captures.bindings(), CaptureReason.PAUSE));
            }
            frame.close();
            sender.abandon();
          });
    }
    return message;
  }

  @Override
  public void afterMessageHandled(
      Message<?> message,
      MessageChannel channel,
      MessageHandler handler,
      @Nullable Exception failure) {
    ENDING.get().accept(failure);
  }

  private @Nullable HeldContext take(Message<?> message, MessageChannel channel) {
    synchronized (waiting) {
      Map<MessageChannel, Waiting> channels = waiting.get(message.getHeaders().getId());
      Waiting taken = channels == null ? null : channels.remove(channel);
      if (channels == null || taken == null) {
        return null;
      }
      if (taken.copies > 1) {
        channels.put(channel, new Waiting(null, taken.copies - 1));
      } else if (channels.isEmpty()) {
        waiting.remove(message.getHeaders().getId());
      }
      return taken.sender;
    }
  }

  private static void release(@Nullable HeldContext held) {
    if (held != null) {
      held.abandon();
    }
  }
}
