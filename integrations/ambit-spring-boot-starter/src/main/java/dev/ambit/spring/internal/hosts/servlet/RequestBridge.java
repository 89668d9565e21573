package dev.ambit.spring.internal.hosts.servlet;

import dev.ambit.internal.AdditiveBridge;
import dev.ambit.internal.CaptureReason;
import dev.ambit.internal.ComparingBridge;
import dev.ambit.internal.SelectiveCapture;
import dev.ambit.servlet.RequestInfo;
import dev.ambit.servlet.internal.request.Exchange;
import dev.ambit.servlet.internal.request.WebApplication;
import dev.ambit.spi.Bridge;
import dev.ambit.spring.internal.bridges.SpringHolder;
import java.lang.ref.WeakReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Gives work that has left the request's thread its own copy of the request, in {@link
 * RequestContextHolder}. Work that stays on that thread keeps the live one.
 */
record RequestBridge()
    implements Bridge<RequestBridge.State, RequestBridge.@Nullable Earlier>,
        SelectiveCapture,
        ComparingBridge,
        AdditiveBridge {
  private static final SpringHolder<RequestAttributes> HOLDER =
      new SpringHolder<>(
          RequestContextHolder.class,
          "requestAttributesHolder",
          RequestContextHolder::getRequestAttributes,
          RequestContextHolder::setRequestAttributes);

  /**
   * @param live recognises the thread that the state was read on, and is never read itself
   * @param elsewhere gives the attributes for another thread, unless the work does not hop
   */
  record State(
      @Nullable RequestInfo request,
      WeakReference<RequestAttributes> live,
      @Nullable Supplier<RequestAttributes> elsewhere,
      boolean inheritable) {
    /** A worker that the request has started may have inherited the live one, and outlasted it. */
    boolean isOf(@Nullable RequestAttributes current) {
      if (current == null
          || (elsewhere != null && HOLDER.isInheritable(current) && hasEnded(current))) {
        return false;
      }
      return live.refersTo(current)
          || (!(current instanceof RequestCopy) && request != null && request == currentRequest());
    }
  }

  record Earlier(RequestAttributes attributes, boolean inheritable) {}

  @Override
  public @Nullable State capture() {
    return capture(CaptureReason.HOP);
  }

  @Override
  public @Nullable State capture(CaptureReason reason) {
    RequestAttributes current = HOLDER.get();
    if (current == null) {
      return null;
    }
    boolean inheritable = HOLDER.isInheritable(current);
    Supplier<RequestAttributes> elsewhere =
        current instanceof RequestCopy copy
            ? copy.snapshot()
            // No server recycles what the application has made for itself.
            : !(current instanceof ServletRequestAttributes servlet)
                ? () -> current
                : reason == CaptureReason.HOP || reason == CaptureReason.RELAY
                    ? snapshotOf(servlet, inheritable)
                    : null;
    return new State(currentRequest(), new WeakReference<>(current), elsewhere, inheritable);
  }

  @Override
  public boolean stillHas(@Nullable Object captured) {
    RequestAttributes current = HOLDER.get();
    return captured instanceof State state
        ? current instanceof RequestCopy copy && copy.snapshot() == state.elsewhere
        : current == null;
  }

  @Override
  public @Nullable Object addToOwn(@Nullable Object captured) {
    State own = capture(CaptureReason.PAUSE);
    return own == null || own.inheritable ? captured : own;
  }

  @Override
  public @Nullable Earlier install(@Nullable State state) {
    RequestAttributes current = HOLDER.get();
    Earlier earlier = current == null ? null : new Earlier(current, HOLDER.isInheritable(current));
    if (state == null || !state.isOf(current)) {
      restore(
          state == null || state.elsewhere == null
              ? null
              : new Earlier(state.elsewhere.get(), state.inheritable));
    }
    return earlier;
  }

  @Override
  public void restore(@Nullable Earlier earlier) {
    RequestAttributes wanted = earlier == null ? null : earlier.attributes;
    if (HOLDER.get() != wanted) {
      HOLDER.set(wanted, earlier != null && earlier.inheritable);
    }
  }

  /**
   * Returns null if the request has ended, as it may have for a slow Callable: it may be another
   * client's by now.
   */
  private static @Nullable RequestSnapshot snapshotOf(
      ServletRequestAttributes live, boolean inheritable) {
    // Reading the request may load a login from a session store, whose client may capture in its
    // turn.
    HOLDER.set(null, false);
    try {
      Exchange exchange = WebApplication.findExchange(live.getRequest());
      return !hasEnded(live)
              && (exchange == null || (exchange.context.isCurrent() && !exchange.work.hasEnded()))
          ? RequestSnapshot.of(live.getRequest(), exchange == null ? null : exchange.context)
          : null;
    } catch (RuntimeException recycled) {
      return null;
    } finally {
      HOLDER.set(live, inheritable);
    }
  }

  private static boolean hasEnded(RequestAttributes attributes) {
    try {
      attributes.getAttribute(RequestAttributes.REFERENCE_REQUEST, RequestAttributes.SCOPE_REQUEST);
      return false;
    } catch (IllegalStateException ended) {
      return true;
    }
  }

  private static @Nullable RequestInfo currentRequest() {
    return RequestInfo.CURRENT.isBound() ? RequestInfo.CURRENT.get() : null;
  }
}
