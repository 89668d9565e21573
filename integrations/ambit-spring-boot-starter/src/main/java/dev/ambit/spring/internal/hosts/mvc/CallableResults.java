package dev.ambit.spring.internal.hosts.mvc;

import static java.util.Objects.requireNonNull;

import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.hold.internal.HeldContext;
import dev.ambit.hold.internal.Holds;
import dev.ambit.servlet.RequestInfo;
import dev.ambit.servlet.internal.request.Exchange;
import dev.ambit.servlet.internal.request.WebApplication;
import dev.ambit.spring.internal.executors.Arrival;
import jakarta.servlet.ServletRequest;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.CallableProcessingInterceptor;

/** Runs a controller's Callable in its request's context, on an executor that has not done so. */
final class CallableResults implements CallableProcessingInterceptor {
  private static final ContextVar<Frame> FRAME = ContextVar.named("ambit.callable");

  /**
   * By Spring's own object for the request, since a Callable may begin after the container's has
   * gone.
   */
  private final Map<NativeWebRequest, HeldContext> waiting = new ConcurrentHashMap<>();

  @Override
  public <T> void beforeConcurrentHandling(NativeWebRequest request, Callable<T> task) {
    Exchange exchange = WebApplication.findExchange((ServletRequest) request.getNativeRequest());
    if (exchange != null) {
      waiting.put(request, Holds.forTask());
      exchange.work.whenEnded(
          () -> Optional.ofNullable(waiting.remove(request)).ifPresent(HeldContext::abandon));
    }
  }

  @Override
  public <T> void preProcess(NativeWebRequest request, Callable<T> task) {
    HeldContext held = waiting.remove(request);
    if (held == null) {
      return;
    }
    if (RequestInfo.CURRENT.isBound()
        && RequestInfo.CURRENT.get() == held.context().asMap().get(RequestInfo.CURRENT)) {
      held.abandon();
      return;
    }
    // The executor's decorator has run, and Spring has put the live request on this thread.
    Frame frame = requireNonNull(Arrival.ADDING.contextFor(held.context())).enter();
    FRAME.set(
        () -> {
          try {
            frame.close();
          } finally {
            held.abandon();
          }
        });
  }

  @Override
  public <T> void postProcess(NativeWebRequest request, Callable<T> task, @Nullable Object result) {
    if (FRAME.isBound()) {
      FRAME.get().close();
    }
  }
}
