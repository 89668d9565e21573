package dev.ambit.spring.internal.hosts.servlet;

import dev.ambit.Operation;
import dev.ambit.internal.CaptureReason;
import dev.ambit.scope.Scopes;
import dev.ambit.servlet.internal.request.Exchange;
import dev.ambit.servlet.internal.request.WebApplication;
import dev.ambit.spi.internal.Captures;
import dev.ambit.spring.internal.beans.ScopedBean;
import dev.ambit.spring.internal.beans.ScopedBeans;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.RequestScope;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Spring's request scope. A unit of work has its beans in Ambit's scope, on any thread. If the
 * application puts attributes of its own in RequestContextHolder, as a unit test or a job may, the
 * beans are in those, as they are without Ambit.
 */
public final class RequestBeans extends ScopedBeans {
  private final RequestScope spring = new RequestScope();

  RequestBeans() {
    super("request");
  }

  @Override
  public Object get(String name, ObjectFactory<?> factory) {
    RequestAttributes own = applicationsOwn();
    if (own != null) {
      synchronized (own) { // its tasks may share it
        return spring.get(name, factory);
      }
    }
    return inItsRequest(() -> super.get(name, factory));
  }

  /**
   * Returns the thread's attributes, unless they are those of a request that has passed Ambit's
   * filter.
   */
  private static @Nullable RequestAttributes applicationsOwn() {
    RequestAttributes current = RequestContextHolder.getRequestAttributes();
    if (current instanceof RequestCopy copy) {
      return copy.snapshot().admitted() ? null : copy;
    }
    try {
      return current == null || exchangeOnThread() != null ? null : current;
    } catch (RuntimeException ended) {
      // A decorator has given this task the live request, and the task has outlived it.
      return Scopes.CURRENT.isBound() ? null : current;
    }
  }

  /** The request may have been put on this thread by hand, or by Spring, without its context. */
  private static <T extends @Nullable Object> T inItsRequest(
      Operation<T, RuntimeException> action) {
    Exchange exchange = Scopes.CURRENT.isBound() ? null : exchangeOnThread();
    return exchange == null
        ? action.call()
        : Captures.withBridged(exchange.context.shared.context(), CaptureReason.PAUSE).call(action);
  }

  private static @Nullable Exchange exchangeOnThread() {
    if (!(RequestContextHolder.getRequestAttributes()
        instanceof ServletRequestAttributes servlet)) {
      return null;
    }
    Exchange exchange = WebApplication.findExchange(servlet.getRequest());
    // This throws if the attributes' own request is over, when the one just read may be another
    // client's.
    servlet.getAttribute(RequestAttributes.REFERENCE_REQUEST, RequestAttributes.SCOPE_REQUEST);
    return exchange;
  }

  @Override
  protected ScopedBean newBean() {
    return new RequestBean(RequestContextHolder.getRequestAttributes());
  }

  @Override
  public void registerDestructionCallback(String name, Runnable callback) {
    if (applicationsOwn() == null) {
      super.registerDestructionCallback(name, callback);
    } else {
      spring.registerDestructionCallback(name, callback);
    }
  }

  @Override
  public @Nullable Object remove(String name) {
    return applicationsOwn() == null
        ? RequestBeans.<@Nullable Object>inItsRequest(() -> super.remove(name))
        : spring.remove(name);
  }

  @Override
  public @Nullable Object resolveContextualObject(String key) {
    return key.equals("request") || key.equals("session")
        ? spring.resolveContextualObject(key)
        : null;
  }
}
