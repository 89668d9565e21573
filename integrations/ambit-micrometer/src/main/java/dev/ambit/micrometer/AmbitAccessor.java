package dev.ambit.micrometer;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import io.micrometer.context.ThreadLocalAccessor;
import org.jspecify.annotations.Nullable;

/**
 * All of Ambit's variables as one accessor. It is a service, so the global {@code ContextRegistry}
 * finds it. Other thread-locals are for their own accessors to carry, so bridged state is left as
 * the thread has it. What the work writes there is undone, or a shared event loop would keep it.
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
    FRAME.set(value.withBridgedState().enter());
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
