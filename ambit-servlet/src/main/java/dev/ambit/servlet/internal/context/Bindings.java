package dev.ambit.servlet.internal.context;

import dev.ambit.Context;
import dev.ambit.ContextVar;

/** Compares and copies bindings whose types are not known. */
@SuppressWarnings("NullAway") // a value is only ever bound to the variable that it came from
public final class Bindings {
  private Bindings() {}

  /** Tells whether both contexts bind {@code variable} to the same object, or neither binds it. */
  public static boolean agree(Context one, Context other, ContextVar<?> variable) {
    return one.asMap().get(variable) == other.asMap().get(variable)
        && binds(one, variable) == binds(other, variable);
  }

  public static boolean binds(Context context, ContextVar<?> variable) {
    return context.asMap().containsKey(variable);
  }

  static <T> Context copy(ContextVar<T> variable, Context from, Context to) {
    return to.with(variable, valueOf(variable, from));
  }

  public static <T> void set(ContextVar<T> variable, Context from) {
    variable.set(valueOf(variable, from));
  }

  @SuppressWarnings("unchecked")
  private static <T> T valueOf(ContextVar<T> variable, Context context) {
    return (T) context.asMap().get(variable);
  }
}
