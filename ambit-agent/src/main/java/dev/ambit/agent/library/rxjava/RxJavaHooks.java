package dev.ambit.agent.library.rxjava;

import static dev.ambit.agent.hook.Place.AROUND;
import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.This;
import dev.ambit.agent.runtime.Callbacks;
import dev.ambit.agent.runtime.CodeOrigins;
import dev.ambit.agent.runtime.Engines;
import dev.ambit.agent.runtime.Origin;
import org.jspecify.annotations.Nullable;

/**
 * Signals each subscriber of a subject or a shared source as whoever subscribed, in RxJava 2 and 3.
 * Most of its schedulers are built on the JDK's.
 */
@Library("RxJava")
public final class RxJavaHooks {
  private static final String TWO = "io.reactivex.";
  private static final String THREE = "io.reactivex.rxjava3.core.";
  private static final String EXECUTOR_WORKER =
      "internal.schedulers.ExecutorScheduler$ExecutorWorker";
  private static final String[] SHARED = {
    "Subject", "Processor", "Relay", "Cache", "Replay", "Publish", "Create"
  };

  private static final ClassValue<Boolean> IS_SHARED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> source) {
          for (String part : SHARED) {
            if (source.getSimpleName().contains(part)
                && CodeOrigins.of(source) != Origin.APPLICATION) {
              return true;
            }
          }
          return false;
        }
      };

  private RxJavaHooks() {}

  @Hook(
      type = {
        TWO + "Observable",
        TWO + "Flowable",
        TWO + "Single",
        TWO + "Maybe",
        TWO + "Completable",
        THREE + "Observable",
        THREE + "Flowable",
        THREE + "Single",
        THREE + "Maybe",
        THREE + "Completable"
      },
      method = {
        "subscribe(Observer)",
        "subscribe(FlowableSubscriber)",
        "subscribe(SingleObserver)",
        "subscribe(MaybeObserver)",
        "subscribe(CompletableObserver)"
      },
      at = REPLACE_ARGUMENT,
      optional = true)
  public static @Nullable Object subscribes(
      @Argument(0) @Nullable Object observer, @This Object source) {
    return IS_SHARED.get(source.getClass()) ? Callbacks.bind(observer) : observer;
  }

  /** This worker gives its executor one task, which drains everybody's. */
  @Hook(
      type = {TWO + EXECUTOR_WORKER, "io.reactivex.rxjava3." + EXECUTOR_WORKER},
      method = "schedule(Runnable)",
      at = REPLACE_ARGUMENT,
      optional = true)
  public static @Nullable Object schedules(@Argument(0) @Nullable Object task) {
    return Callbacks.bind(task);
  }

  /**
   * These are made of one-shot timers, each set by the last, and would keep their caller for ever.
   */
  @Hook(
      type = {TWO + "Scheduler$Worker", THREE + "Scheduler$Worker"},
      method = "schedulePeriodically",
      at = AROUND,
      optional = true)
  public static @Nullable Runnable periodic() {
    return Engines.enter(Engines.NOTHING);
  }
}
