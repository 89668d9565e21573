package dev.ambit.agent.runtime;

import dev.ambit.agent.hook.AddedField;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/** Reaches the field that the agent adds to a class of {@code java.util.concurrent}. */
public final class AddedFields {
  private AddedFields() {}

  /** Returns null if the class was left alone, or was loaded before it could be given the field. */
  public static @Nullable VarHandle of(Class<?> type) {
    try {
      return MethodHandles.lookup().findVarHandle(type, AddedField.NAME, Object.class);
    } catch (ReflectiveOperationException absent) {
      return null;
    }
  }

  /** Reads the added field of a library's object. Returns null if it has none. */
  public static @Nullable Object read(Object owner) {
    return Reflection.read(owner, AddedField.NAME);
  }

  /** A fork-join task's field. Pools use it too, since CompletableFuture gives them such tasks. */
  public static final class OfForkJoinTask {
    public static final @Nullable VarHandle HANDLE = of(ForkJoinTask.class);

    private OfForkJoinTask() {}
  }
}
