package dev.ambit.spring.internal.boundaries;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.internal.Log;
import dev.ambit.spring.internal.Boundaries;
import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.MessageReader;
import dev.ambit.spring.internal.StandIns;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.function.SingletonSupplier;

/**
 * Makes each call of a message listener a unit of work, in container beans and in the containers
 * that factory beans make.
 */
abstract class MessageListeners implements BeanPostProcessor {
  private final Supplier<Boundary> boundary;
  private final Supplier<List<MessageReader>> readers;

  MessageListeners(BeanFactory beans) {
    boundary = Boundaries.of(beans);
    readers =
        SingletonSupplier.of(() -> beans.getBeanProvider(MessageReader.class).stream().toList())
            ::obtain;
  }

  abstract boolean isFactory(Object bean);

  /** Replaces the listener with {@link #bounded}'s, if {@code candidate} is a container. */
  abstract void adopt(@Nullable Object candidate);

  @Override
  public final Object postProcessAfterInitialization(Object bean, String name) {
    adopt(bean);
    if (!isFactory(bean)) {
      return bean;
    }
    Object factory =
        StandIns.of(
            bean,
            (method, arguments, call) -> {
              Object made = call.call();
              adopt(made);
              return made;
            });
    if (factory == null) {
      Log.warn(
          "The messages of listeners from '%s' get no context, because its class is final or has final methods or open fields. Remove those, or set ambit.boundaries.listeners=false."
              .formatted(name));
    }
    return factory == null ? bean : factory;
  }

  /**
   * @param source names the queue or topics
   */
  final Object bounded(Object listener, String source) {
    if (listener instanceof StandIns.StandIn) {
      return listener;
    }
    Interceptor eachMessage =
        (method, arguments, call) ->
            method.getName().equals("onMessage")
                ? asUnitOfWork(source, arguments[0], call)
                : call.call();
    Object standIn = StandIns.of(listener, eachMessage);
    return standIn == null ? StandIns.ofInterfaces(listener, eachMessage) : standIn;
  }

  final @Nullable Object asUnitOfWork(
      String source, @Nullable Object message, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    return boundary
        .get()
        .enter(
            "message from " + source,
            start -> {
              Context context = start;
              for (MessageReader reader : readers.get()) {
                context = message == null ? context : reader.read(context, message);
              }
              return context;
            })
        .callAndClose(call);
  }
}
