package dev.ambit.spring.internal.executors;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.hold.internal.HeldContext;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Keeps the context of a CompletableFuture's task from reaching the stages that it sets off.
 *
 * <p>Such a task runs its function, completes its future, and then runs that future's stages, which
 * other requests may have added. So only the function may have the context. The task's fields are
 * closed to reflection, but it is serializable: writing it and reading it back, with every field
 * replaced by a number, gives a copy whose function can be wrapped.
 */
final class StageTasks {
  private static final ObjectInputFilter OWN_BYTES = info -> ObjectInputFilter.Status.ALLOWED;

  private StageTasks() {}

  static boolean isOne(Object task) {
    return task instanceof ForkJoinTask<?>
        && task.getClass().getNestHost() == CompletableFuture.class;
  }

  /**
   * Tells whether the task is a stage that was added before its future was complete, and so is
   * being submitted by whoever completed that. A future tags such a stage as it claims it.
   */
  static boolean wasWaiting(Object task) {
    return isOne(task) && ((ForkJoinTask<?>) task).getForkJoinTaskTag() != 0;
  }

  /**
   * Returns a task that runs the function in {@code held}'s context, and the rest as it would
   * without Ambit.
   */
  static Runnable confined(Runnable task, HeldContext held, Arrival arrival) {
    Context captured = held.context();
    return () -> copy(task, requireNonNull(arrival.contextFor(captured))).run();
  }

  /** Returns the task itself, whose function then has no context, if it cannot be copied. */
  private static Runnable copy(Runnable task, Context context) {
    List<Object> fields = new ArrayList<>();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
    try {
      try (ObjectOutputStream out = new Numbering(bytes, task, fields)) {
        out.writeObject(task);
      }
      fields.replaceAll(field -> isFunction(field, task) ? wrap(field, context) : field);
      try (ObjectInputStream in = new Resolving(bytes.toByteArray(), fields)) {
        return (Runnable) in.readObject();
      }
    } catch (IOException | ClassNotFoundException | RuntimeException unexpected) {
      return task;
    }
  }

  private static boolean isFunction(Object field, Runnable task) {
    return !(field instanceof CompletableFuture<?>)
        && field.getClass().getNestHost() != task.getClass().getNestHost();
  }

  @SuppressWarnings("unchecked")
  private static Object wrap(Object function, Context context) {
    if (function instanceof Supplier<?> supplier) {
      return context.wrapSupplier(supplier);
    } else if (function instanceof Function<?, ?>) {
      return context.wrapFunction((Function<Object, Object>) function);
    } else if (function instanceof Consumer<?>) {
      return context.wrapConsumer((Consumer<Object>) function);
    } else if (function instanceof BiFunction<?, ?, ?>) {
      return context.wrapBiFunction((BiFunction<Object, Object, Object>) function);
    } else if (function instanceof BiConsumer<?, ?>) {
      return context.wrapBiConsumer((BiConsumer<Object, Object>) function);
    }
    return function instanceof Runnable action ? context.wrap(action) : function;
  }

  private static final class Numbering extends ObjectOutputStream {
    private final Runnable task;
    private final List<Object> fields;

    Numbering(OutputStream bytes, Runnable task, List<Object> fields) throws IOException {
      super(bytes);
      this.task = task;
      this.fields = fields;
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object object) {
      if (object == task) {
        return object;
      }
      fields.add(object);
      return Integer.toString(fields.size() - 1);
    }
  }

  private static final class Resolving extends ObjectInputStream {
    private final List<Object> fields;

    Resolving(byte[] bytes, List<Object> fields) throws IOException {
      super(new ByteArrayInputStream(bytes));
      this.fields = fields;
      setObjectInputFilter(OWN_BYTES);
      enableResolveObject(true);
    }

    @Override
    protected Object resolveObject(Object object) {
      return object instanceof String number ? fields.get(Integer.parseInt(number)) : object;
    }
  }
}
