package dev.ambit.micrometer;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.internal.Engine;
import io.micrometer.context.ThreadLocalAccessor;
import org.jspecify.annotations.Nullable;

/**
 * All of Ambit's variables as one accessor. It is a service, so the global {@code ContextRegistry}
 * finds it. It leaves bridged state alone: other thread-locals are for their own accessors to
 * carry.
 */
public final class AmbitAccessor implements ThreadLocalAccessor<Context> {
  /** Its key in a snapshot or a Reactor context. */
  public static final String KEY = "dev.ambit";

  /** An accessor is not handed back what it set, so each frame is kept inside itself. */
  private static final ContextVar<Frame> FRAME = ContextVar.named("ambit.micrometer");

  /** Called by Micrometer. */
  public AmbitAccessor() {}

  @Override
  public Object key() {
    return KEY;
  }

  @Override
  public @Nullable Context getValue() {
    Context context = Context.capture().without(FRAME);
    return context.asMap().isEmpty() ? null : context;
  }

  @Override
  public void setValue(Context value) {
    FRAME.set((Frame) requireNonNull(Engine.enterBindings).apply(value));
  }

  @Override
  public void setValue() {
    setValue(Context.empty());
  }

  @Override
  public void restore(Context previous) {
    restore();
  }

  @Override
  public void restore() {
    if (FRAME.isBound()) {
      FRAME.get().close();
    }
  }
}
