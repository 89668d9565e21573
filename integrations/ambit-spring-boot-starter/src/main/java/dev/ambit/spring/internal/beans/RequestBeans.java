package dev.ambit.spring.internal.beans;

import dev.ambit.internal.CaptureReason;
import dev.ambit.scope.Scopes;
import dev.ambit.servlet.internal.request.Exchange;
import dev.ambit.servlet.internal.request.WebApplication;
import dev.ambit.spi.internal.Captures;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.RequestScope;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Spring's request scope. A request that passed Ambit's filter has its beans in Ambit's scope
 * alone, on any thread. One that did not, as in a unit test, has them in Spring's alone.
 */
public final class RequestBeans extends ScopedBeans {
  private final RequestScope spring = new RequestScope();

  RequestBeans() {
    super("request");
  }

  @Override
  public Object get(String name, ObjectFactory<?> factory) {
    if (Scopes.CURRENT.isBound() || RequestContextHolder.getRequestAttributes() == null) {
      return super.get(name, factory);
    }
    Exchange exchange = exchangeOnThread();
    if (exchange == null) {
      return spring.get(name, factory);
    }
    // The request was put on this thread by hand, or by Spring, without its context.
    return Captures.withBridged(exchange.context.shared.context(), CaptureReason.PAUSE)
        .call(() -> super.get(name, factory));
  }

  private static @Nullable Exchange exchangeOnThread() {
    if (!(RequestContextHolder.getRequestAttributes()
        instanceof ServletRequestAttributes servlet)) {
      return null;
    }
    Exchange exchange = WebApplication.findExchange(servlet.getRequest());
    // This throws if the attributes' own request is over, when the one just read may be another
    // client's.
    servlet.getAttributeNames(RequestAttributes.SCOPE_REQUEST);
    return exchange;
  }

  @Override
  ScopedBean newBean() {
    return new RequestBean(RequestContextHolder.getRequestAttributes());
  }

  @Override
  public void registerDestructionCallback(String name, Runnable callback) {
    if (Scopes.CURRENT.isBound()) {
      super.registerDestructionCallback(name, callback);
    } else {
      spring.registerDestructionCallback(name, callback);
    }
  }

  @Override
  public @Nullable Object remove(String name) {
    return Scopes.CURRENT.isBound() || exchangeOnThread() != null
        ? super.remove(name)
        : spring.remove(name);
  }

  @Override
  public @Nullable Object resolveContextualObject(String key) {
    return key.equals("request") || key.equals("session")
        ? spring.resolveContextualObject(key)
        : null;
  }
}
