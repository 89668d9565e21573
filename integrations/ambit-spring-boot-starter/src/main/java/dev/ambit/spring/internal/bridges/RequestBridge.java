package dev.ambit.spring.internal.bridges;

import dev.ambit.internal.CaptureReason;
import dev.ambit.internal.SelectiveCapture;
import dev.ambit.servlet.RequestInfo;
import dev.ambit.servlet.internal.request.Exchange;
import dev.ambit.servlet.internal.request.WebApplication;
import dev.ambit.spi.Bridge;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Gives work that has left the request's thread a read-only copy of the request, in {@link
 * RequestContextHolder}. Work that stays on that thread keeps the live one.
 */
record RequestBridge()
    implements Bridge<RequestBridge.State, @Nullable RequestAttributes>, SelectiveCapture {
  /**
   * @param live recognises the thread that the state was read on, and is never read itself
   * @param copy null if the work does not hop
   */
  record State(
      @Nullable RequestInfo request,
      WeakReference<RequestAttributes> live,
      @Nullable RequestCopy copy) {
    boolean isOf(@Nullable RequestAttributes current) {
      return current != null
          && !(current instanceof RequestCopy)
          && (live.refersTo(current) || (request != null && request == currentRequest()));
    }
  }

  private static final WeakReference<RequestAttributes> GONE = new WeakReference<>(null);

  @Override
  public @Nullable State capture() {
    return capture(CaptureReason.HOP);
  }

  @Override
  public @Nullable State capture(CaptureReason reason) {
    RequestAttributes current = RequestContextHolder.getRequestAttributes();
    if (current == null) {
      return null;
    }
    if (current instanceof RequestCopy copy) {
      return new State(currentRequest(), GONE, copy);
    }
    return new State(
        currentRequest(),
        new WeakReference<>(current),
        (reason == CaptureReason.HOP || reason == CaptureReason.RELAY)
                && current instanceof ServletRequestAttributes servlet
            ? copyOf(servlet)
            : null);
  }

  @Override
  public @Nullable RequestAttributes install(@Nullable State state) {
    RequestAttributes earlier = RequestContextHolder.getRequestAttributes();
    if (state == null || !state.isOf(earlier)) {
      restore(state == null ? null : state.copy);
    }
    return earlier;
  }

  /** Setting what is already there would make an inheritable holder a plain one. */
  @Override
  public void restore(@Nullable RequestAttributes earlier) {
    if (RequestContextHolder.getRequestAttributes() != earlier) {
      RequestContextHolder.setRequestAttributes(earlier);
    }
  }

  /**
   * Returns null if the request has ended, as it may have for a slow Callable: it may be another
   * client's by now.
   */
  private static @Nullable RequestCopy copyOf(ServletRequestAttributes live) {
    // Reading the request may load a login from a session store, whose client may capture in its
    // turn.
    RequestContextHolder.resetRequestAttributes();
    try {
      Exchange exchange = WebApplication.findExchange(live.getRequest());
      boolean ours =
          exchange == null
              ? currentRequest() == null
              : exchange.context.isCurrent() && !exchange.work.hasEnded();
      return ours ? RequestCopy.of(live) : null;
    } catch (RuntimeException recycled) {
      return null;
    } finally {
      RequestContextHolder.setRequestAttributes(live);
    }
  }

  private static @Nullable RequestInfo currentRequest() {
    return RequestInfo.CURRENT.isBound() ? RequestInfo.CURRENT.get() : null;
  }
}
