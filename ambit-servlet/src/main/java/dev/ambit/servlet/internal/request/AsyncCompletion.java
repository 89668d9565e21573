package dev.ambit.servlet.internal.request;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.ambit.Context;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletRequest;
import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Ends a request that has gone async, after its listeners have been told of its completion and any
 * error page has been shown. Tomcat departs from that order in two ways, which are made up for
 * here.
 */
final class AsyncCompletion {
  /** How long an error page that is due at once may take to begin. */
  private static final int PATIENCE_SECONDS = 5;

  private final Exchange exchange;
  private final Set<Exchange> open;
  private volatile @Nullable Listener latest;
  private volatile boolean completed;
  private volatile boolean errorSeen;

  /** After sendError in an async dispatch, Tomcat completes the request and then shows the page. */
  private volatile boolean errorPageFollows;

  /**
   * After startAsync and a throw, Tomcat 10.1 shows the page, calls onError and never completes.
   */
  private volatile boolean mayNeverComplete;

  /**
   * @param open lists the request from its first startAsync to its end
   */
  AsyncCompletion(Exchange exchange, Set<Exchange> open) {
    this.exchange = exchange;
    this.open = open;
  }

  /**
   * Returns true if this will end the request.
   *
   * @param started the async cycle that the dispatch began, if any
   */
  boolean afterDispatch(
      ServletRequest request, @Nullable AsyncContext started, boolean failed, boolean sentError) {
    if (completed || (started == null && latest == null)) {
      return false;
    }
    if (request.getDispatcherType() != DispatcherType.ERROR) {
      boolean tomcat =
          request.getServletContext().getClass().getName().startsWith("org.apache.catalina.");
      errorPageFollows = tomcat && started == null && sentError && !errorSeen;
      mayNeverComplete = tomcat && started != null && failed;
    }
    if (started != null) {
      if (latest == null) {
        open.add(exchange);
        exchange.work.whenEnded(() -> open.remove(exchange));
      }
      Listener last = new Listener();
      latest = last;
      started.addListener(last);
    }
    return true;
  }

  private void completed() {
    boolean waits = errorPageFollows && !completed;
    completed = true;
    if (!waits) {
      exchange.end();
      return;
    }
    // The error page's dispatch ends it, or Tomcat's onError if there is no page.
    exchange.session.forgetRequest();
    WeakReference<Exchange> weakly = new WeakReference<>(exchange);
    Executor later = CompletableFuture.delayedExecutor(PATIENCE_SECONDS, SECONDS);
    Context.empty().run(() -> later.execute(endIfIdle(weakly)));
  }

  private static Runnable endIfIdle(WeakReference<Exchange> weakly) {
    return () -> {
      Exchange exchange = weakly.get();
      if (exchange != null && !exchange.isDispatching()) {
        exchange.end();
      }
    };
  }

  private void failed(AsyncContext async) {
    errorSeen = true;
    if (completed) {
      exchange.end();
    } else if (mayNeverComplete) {
      try {
        async.complete();
      } catch (IllegalStateException handled) {
        // An earlier listener has dispatched or completed it.
      }
    }
  }

  /** One is added after each dispatch, so that the latest is called after the application's. */
  private final class Listener implements AsyncListener {
    @Override
    public void onComplete(AsyncEvent event) {
      if (latest == this) {
        completed();
      }
    }

    /** A new async cycle drops all listeners, and may begin where the filter is not mapped. */
    @Override
    public void onStartAsync(AsyncEvent event) {
      if (latest == this) {
        event.getAsyncContext().addListener(this);
      }
    }

    @Override
    public void onError(AsyncEvent event) {
      if (latest == this) {
        failed(event.getAsyncContext());
      }
    }

    /** The container completes the request after a timeout, and after any error page. */
    @Override
    public void onTimeout(AsyncEvent event) {}
  }
}
