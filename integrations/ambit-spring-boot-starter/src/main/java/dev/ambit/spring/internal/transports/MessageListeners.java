package dev.ambit.spring.internal.transports;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.lifespan.Boundaries;
import dev.ambit.spring.internal.lifespan.FailedWork;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.util.function.SingletonSupplier;

/**
 * Makes each call of a message listener a unit of work, in container beans and in the containers
 * that factory beans make.
 *
 * @param <C> the host's container
 */
public abstract class MessageListeners<C> implements BeanHook, SmartLifecycle {
  private final Class<?> factories;
  private final Class<? super C> containers;
  private final Boundaries boundaries;
  private final Coverage coverage;
  private final Supplier<List<MessageReader>> readers;

  /** The containers whose error handlers the application may still set. */
  private final Queue<C> unstarted = new ConcurrentLinkedQueue<>();

  private volatile boolean running;

  protected MessageListeners(BeanFactory beans, Class<?> factories, Class<? super C> containers) {
    this.factories = factories;
    this.containers = containers;
    boundaries = Boundaries.of(beans);
    coverage = Coverage.of(beans);
    readers =
        SingletonSupplier.of(() -> beans.getBeanProvider(MessageReader.class).stream().toList())
            ::obtain;
  }

  /**
   * Has each message pass {@link #asUnitOfWork}, as by replacing the listener with {@link
   * #bounded}'s.
   */
  protected abstract void bound(C container);

  /**
   * Passes its error handlers through {@link FailedWork}.
   *
   * @param complete whether the application has had its turn to set it up
   */
  protected abstract void showFailures(C container, boolean complete);

  @Override
  public final Object adopt(Object bean, String name) {
    adoptIfContainer(bean);
    if (!factories.isInstance(bean) || bean instanceof StandIns.StandIn) {
      return bean;
    }
    Object factory =
        StandIns.of(
            bean,
            (method, arguments, call) -> {
              Object made = call.call();
              adoptIfContainer(made);
              return made;
            });
    if (factory == null) {
      coverage.warn(
          "listener",
          name,
          "The messages of listeners from '%s' get no context, because its class is final or has final methods or open fields. Remove those, or set ambit.boundaries.listeners=false."
              .formatted(name));
    }
    return factory == null ? bean : factory;
  }

  @SuppressWarnings("unchecked") // the class is C's, without its wildcards
  private void adoptIfContainer(@Nullable Object candidate) {
    if (candidate != null && containers.isInstance(candidate)) {
      bound((C) candidate);
      if (running) {
        showFailures((C) candidate, false);
      } else {
        unstarted.add((C) candidate);
      }
    }
  }

  /**
   * Adopts a container that is no bean, and has been set up but for its listener. Returns false if
   * it is another host's.
   */
  @SuppressWarnings("unchecked")
  public final boolean adoptContainer(Object candidate) {
    if (containers.isInstance(candidate)) {
      bound((C) candidate);
      showFailures((C) candidate, true);
    }
    return containers.isInstance(candidate);
  }

  /** Returns a stand-in for the listener of {@code source}, which names the queue or topics. */
  protected final Object bounded(Object listener, String source) {
    if (listener instanceof StandIns.StandIn) {
      return listener;
    }
    coverage.note("listener", source, "runs each message as a unit of work");
    return StandIns.nearest(
        listener,
        (method, arguments, call) ->
            method.getName().equals("onMessage")
                ? asUnitOfWork(source, arguments[0], call)
                : call.call());
  }

  protected final @Nullable Object asUnitOfWork(
      String source, @Nullable Object message, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    return boundaries.call(
        "message from " + source,
        start -> {
          Context context = start;
          for (MessageReader reader : readers.get()) {
            context = message == null ? context : reader.read(context, message);
          }
          return context;
        },
        call);
  }

  @Override
  public final void start() {
    running = true;
    for (C container = unstarted.poll(); container != null; container = unstarted.poll()) {
      showFailures(container, true);
    }
  }

  @Override
  public final void stop() {
    running = false;
  }

  @Override
  public final boolean isRunning() {
    return running;
  }

  /** Before any container starts. */
  @Override
  public final int getPhase() {
    return Integer.MIN_VALUE;
  }
}
