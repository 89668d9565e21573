package dev.ambit.agent.library.coroutines;

import static dev.ambit.agent.hook.Place.AROUND;
import static dev.ambit.agent.hook.Place.EXIT;

import dev.ambit.agent.hook.AddedField;
import dev.ambit.agent.hook.Field;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.This;
import dev.ambit.agent.runtime.AddedFields;
import dev.ambit.agent.runtime.CodeOrigins;
import dev.ambit.agent.runtime.Engines;
import dev.ambit.agent.runtime.Origin;
import dev.ambit.agent.runtime.Reflection;
import org.jspecify.annotations.Nullable;

/** Runs a coroutine as whoever launched it, on any dispatcher and whoever resumes it. */
@Library(value = "Kotlin coroutines", addsFieldTo = CoroutineHooks.CONTINUATION)
public final class CoroutineHooks {
  static final String CONTINUATION = "kotlin.coroutines.jvm.internal.BaseContinuationImpl";

  /** What the continuation at the bottom of a call stack completes. */
  private enum Completes {
    A_CALLER,
    A_BLOCK,
    A_COROUTINE,
    SOMETHING_ELSE
  }

  private static final ClassValue<Completes> COMPLETES =
      new ClassValue<>() {
        @Override
        protected Completes computeValue(Class<?> completion) {
          for (Class<?> type = completion; type != null; type = type.getSuperclass()) {
            switch (type.getName()) {
              case CONTINUATION -> {
                return Completes.A_CALLER;
              }
              case "kotlinx.coroutines.internal.ScopeCoroutine" -> {
                return Completes.A_BLOCK;
              }
              case "kotlinx.coroutines.AbstractCoroutine" -> {
                return Completes.A_COROUTINE;
              }
              default -> {}
            }
          }
          return Completes.SOMETHING_ELSE;
        }
      };

  private CoroutineHooks() {}

  /** A coroutine that a library launches may serve everybody. A sequence runs as its consumer. */
  @Hook(type = CONTINUATION, method = "<init>", at = EXIT)
  @AddedField
  public static @Nullable Object begins(
      @This Object continuation, @Field("completion") @Nullable Object completion) {
    if (completion == null || !Engines.inUse()) {
      return null;
    }
    return switch (COMPLETES.get(completion.getClass())) {
      case A_CALLER -> AddedFields.read(completion);
      case A_BLOCK -> Engines.capture();
      case A_COROUTINE -> isCallers(continuation, completion) ? Engines.capture() : Engines.NOTHING;
      case SOMETHING_ELSE -> null;
    };
  }

  @Hook(type = CONTINUATION, method = "resumeWith", at = AROUND)
  public static @Nullable Runnable resumes(
      @This Object continuation, @AddedField @Nullable Object captured) {
    return captured == null
        ? null
        : ContextElements.enter(Reflection.read(continuation, "_context"), captured);
  }

  private static boolean isCallers(Object continuation, Object coroutine) {
    Origin origin = CodeOrigins.of(continuation.getClass());
    String name = continuation.getClass().getName();
    return (origin != Origin.LIBRARY && origin != Origin.SHARED)
        || name.startsWith("kotlinx.coroutines.")
        || name.startsWith("org.springframework.core.")
        || coroutine.getClass().getName().endsWith("BlockingCoroutine");
  }
}
