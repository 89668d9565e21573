package dev.ambit.agent.library.audit;

import dev.ambit.agent.audit.Accesses;
import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.Place;
import dev.ambit.agent.hook.This;
import org.jspecify.annotations.Nullable;

/** Watches Ambit's variables. */
@Library("ContextVar, for the audit")
public final class VariableWatch {
  private static final String VARIABLE = "dev.ambit.ContextVar";

  private VariableWatch() {}

  @Hook(
      type = VARIABLE,
      method = {"get", "orElse", "isBound"},
      at = Place.ENTRY)
  public static void reads(@This Object variable) {
    Accesses.readsVariable(variable);
  }

  @Hook(type = VARIABLE, method = "aboutToBind", at = Place.ENTRY)
  public static void binds(@This Object variable, @Argument(0) @Nullable Object value) {
    Accesses.wroteVariable(variable, value);
  }
}
