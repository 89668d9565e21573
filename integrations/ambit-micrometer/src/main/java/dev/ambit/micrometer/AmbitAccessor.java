package dev.ambit.micrometer;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.spi.internal.Captures;
import dev.ambit.spi.internal.Submission;
import io.micrometer.context.ThreadLocalAccessor;
import org.jspecify.annotations.Nullable;

/**
 * Ambit's context, with its bridged state, as one accessor. It is a service, so the global {@code
 * ContextRegistry} finds it. What the work writes is undone, or a shared event loop would keep it.
 */
public final class AmbitAccessor implements ThreadLocalAccessor<Context> {
  /** Its key in a snapshot or a Reactor context. */
  public static final String KEY = "dev.ambit";

  /** An accessor is not handed back what it set, so each frame is kept inside itself. */
  private static final ContextVar<Entry> FRAME = ContextVar.named("ambit.micrometer");

  private static final ContextVar<Boolean> LEFT_ALONE = ContextVar.named("ambit.decided");

  /** The value for a task that the Spring starter has decided on. Setting it changes nothing. */
  private static final Context AS_IT_IS = Context.empty().with(LEFT_ALONE, true);

  private record Entry(Context value, Frame frame) {}

  /** Called by Micrometer. */
  public AmbitAccessor() {}

  @Override
  public Object key() {
    return KEY;
  }

  @Override
  public @Nullable Context getValue() {
    if (Submission.current() != null) {
      return AS_IT_IS;
    }
    Context context = Context.capture().without(FRAME);
    return Captures.holdsNothing(context) ? null : context;
  }

  /**
   * Within one signal Reactor sets the same value many times. What an operator put in the MDC then
   * stays for the next.
   */
  @Override
  @SuppressWarnings("ReferenceEquality") // equal contexts may be different requests'
  public void setValue(Context value) {
    if (value == AS_IT_IS) {
      FRAME.set(new Entry(value, LEFT_ALONE.bind(true)));
      return;
    }
    boolean again = FRAME.isBound() && FRAME.get().value == value && !Captures.holdsNothing(value);
    FRAME.set(new Entry(value, (again ? value.withBridgedState() : value).enter()));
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
      FRAME.get().frame.close();
    }
  }
}
