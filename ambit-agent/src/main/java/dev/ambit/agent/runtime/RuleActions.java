package dev.ambit.agent.runtime;

import dev.ambit.agent.hook.AddedField;
import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Result;
import dev.ambit.agent.hook.RuleText;
import dev.ambit.agent.hook.This;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What each kind of rule does. A rule is a hook that calls one of these, named for its verb and for
 * what it takes.
 */
public final class RuleActions {
  /** For objects whose class has no added field. Each is resumed once. */
  private static final WeakTable<Object> NOTES = new WeakTable<>();

  private static final ClassValue<Optional<java.lang.reflect.Field>> FIELD =
      new ClassValue<>() {
        @Override
        protected Optional<java.lang.reflect.Field> computeValue(Class<?> type) {
          for (java.lang.reflect.Field field : Reflection.fieldsOf(type)) {
            if (field.getName().equals(AddedField.NAME)) {
              return Optional.of(field);
            }
          }
          return Optional.empty();
        }
      };

  private RuleActions() {}

  public static @Nullable Object callbackArgument(
      @Argument @Nullable Object callback, @RuleText String rule) {
    return callback == null
            || !Engines.inUse()
            || !CodeOrigins.of(callback.getClass()).worksForItsCaller()
        ? callback
        : Callbacks.bind(callback, explained(callback, Engines.capture(), rule), null);
  }

  public static @Nullable Object subscriberArgument(
      @Argument @Nullable Object subscriber, @RuleText String rule) {
    return subscriber == null
            || !Engines.inUse()
            || CodeOrigins.of(subscriber.getClass()) == Origin.SHARED
        ? subscriber
        : Callbacks.bind(
            subscriber,
            Pipelines.restOf(
                explained(subscriber, Pipelines.ownerOf(subscriber), rule), subscriber),
            null);
  }

  public static void notesThis(@This Object job, @RuleText String rule) {
    note(job, Engines.capture(), rule);
  }

  public static void notesArgument(@Argument @Nullable Object job, @RuleText String rule) {
    note(job, Engines.capture(), rule);
  }

  public static void notesResult(@Result @Nullable Object job, @RuleText String rule) {
    note(job, Engines.capture(), rule);
  }

  public static void startsThis(@This Object job, @RuleText String rule) {
    Object captured = Engines.capture();
    note(
        job,
        captured == Engines.NOTHING || Ownership.contextOfCall(captured) == captured
            ? captured
            : Engines.NOTHING,
        rule);
  }

  public static @Nullable Runnable resumesThis(@This Object job) {
    return resumesArgument(job);
  }

  public static @Nullable Runnable resumesArgument(@Argument @Nullable Object job) {
    java.lang.reflect.Field field = job == null ? null : FIELD.get(job.getClass()).orElse(null);
    Object noted =
        job == null
            ? null
            : field != null
                ? Reflection.read(job, field)
                : NOTES.isEmpty() ? null : NOTES.remove(job);
    return Engines.enter(noted == null ? Engines.NOTHING : noted);
  }

  public static @Nullable Runnable sharedThis() {
    return Engines.enter(Engines.NOTHING);
  }

  private static void note(@Nullable Object job, Object captured, String rule) {
    if (job == null) {
      return;
    }
    explained(job, captured, rule);
    java.lang.reflect.Field field = FIELD.get(job.getClass()).orElse(null);
    if (field != null) {
      try {
        field.set(job, captured);
      } catch (IllegalAccessException e) {
        throw new LinkageError(field + " was made accessible", e);
      }
      return;
    }
    // One object that two requests send at once, such as a constant, is neither's.
    Object earlier = NOTES.putIfAbsent(job, captured);
    if (!Engines.alike(earlier, captured)) {
      NOTES.put(job, Engines.NOTHING);
    }
  }

  private static Object explained(Object work, Object captured, String rule) {
    if (Explanations.areOn() && captured instanceof Engines.PerEngine) {
      Explanations.give(work, true, "it falls under the rule '" + rule + "'");
    }
    return captured;
  }
}
