package dev.ambit.agent.library.flow;

import static dev.ambit.agent.hook.Place.AROUND;
import static dev.ambit.agent.hook.Place.ENTRY;
import static dev.ambit.agent.hook.Place.EXIT;
import static dev.ambit.agent.hook.Place.INSTEAD_OF_CALL;
import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.AddedField;
import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Field;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.runtime.Callbacks;
import dev.ambit.agent.runtime.Engines;
import dev.ambit.agent.runtime.Reflection;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/**
 * Gives each item of a SubmissionPublisher a context. It may be a queue of work, whose items are
 * their submitters', or a broadcast, whose subscribers each have their own.
 */
@Library(
    value = "java.util.concurrent.SubmissionPublisher",
    addsFieldTo = PublisherHooks.SUBSCRIPTION)
public final class PublisherHooks {
  static final String SUBSCRIPTION =
      "java.util.concurrent.SubmissionPublisher$BufferedSubscription";

  /** Whether the publisher that this thread is offering an item has several subscribers. */
  private static final ThreadLocal<@Nullable Boolean> BROADCAST = new ThreadLocal<>();

  private record Item(Object item, Object captured) {}

  private PublisherHooks() {}

  @Hook(type = SUBSCRIPTION, method = "<init>", at = EXIT)
  @AddedField
  public static Object subscribes() {
    return Engines.capture();
  }

  @Hook(type = "java.util.concurrent.SubmissionPublisher", method = "doOffer", at = ENTRY)
  public static void publishes(@Field("clients") @Nullable Object first) {
    BROADCAST.set(first != null && Reflection.read(first, "next") != null);
  }

  @Hook(
      type = SUBSCRIPTION,
      method = {"offer", "retryOffer"},
      at = REPLACE_ARGUMENT)
  public static Object offers(@Argument(0) Object item, @AddedField Object subscriber) {
    return item instanceof Item || !Engines.inUse()
        ? item
        : new Item(item, ownerOf(item, Engines.capture(), subscriber));
  }

  @Hook(type = SUBSCRIPTION, method = "consumeNext", at = INSTEAD_OF_CALL, call = "onNext")
  public static void delivers(Flow.Subscriber<Object> subscriber, Object item) {
    if (!(item instanceof Item carried)) {
      subscriber.onNext(item);
      return;
    }
    Engines.PerEngine entered = Engines.enter(carried.captured);
    try {
      subscriber.onNext(carried.item);
    } finally {
      Engines.leave(entered);
    }
  }

  @Hook(
      type = SUBSCRIPTION,
      method = {"consumeSubscribe", "consumeComplete", "consumeError"},
      at = AROUND)
  public static @Nullable Runnable signals(@AddedField Object subscriber) {
    return Engines.enter(subscriber);
  }

  /**
   * Data that one request sends to another's only subscriber has two claimants, and goes to
   * neither.
   */
  private static Object ownerOf(Object item, Object submitter, Object subscriber) {
    if (Callbacks.isATask(item)) {
      return submitter;
    }
    if (Boolean.TRUE.equals(BROADCAST.get())) {
      return subscriber;
    }
    return subscriber == Engines.NOTHING || Engines.alike(subscriber, submitter)
        ? submitter
        : Engines.NOTHING;
  }
}
