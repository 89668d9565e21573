package dev.ambit.spring.internal.hosts.webflux;

import static java.util.Objects.requireNonNull;

import dev.ambit.Operation;
import dev.ambit.internal.CaptureReason;
import dev.ambit.micrometer.AmbitAccessor;
import dev.ambit.spi.internal.Captures;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.StandIns;
import java.lang.reflect.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebExceptionHandler;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/**
 * WebFlux handles an exception outside its filters. This shows the handlers what the filters had
 * bound, and the MDC as the failed request left it.
 */
final class FailedRequests implements BeanHook, WebFilter {
  private static final String LEFT = FailedRequests.class.getName();

  /** Being a filter with no order, and the last to be declared, it is innermost. */
  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    return noting(exchange, Mono.defer(() -> chain.filter(exchange)));
  }

  /** Notes the context in which {@code work} fails, unless one further in has been noted. */
  static Mono<Void> noting(ServerWebExchange exchange, Mono<Void> work) {
    return Mono.deferContextual(
        subscriber ->
            work.doOnError(
                failure ->
                    exchange
                        .getAttributes()
                        .putIfAbsent(
                            LEFT,
                            reactor.util.context.Context.of(subscriber)
                                .put(
                                    AmbitAccessor.KEY,
                                    Captures.withBridged(
                                        Captures.bindings(), CaptureReason.RELAY)))));
  }

  @Override
  public Object adopt(Object bean, String name) {
    if (!(bean instanceof WebExceptionHandler) || bean instanceof StandIns.StandIn) {
      return bean;
    }
    return Objects.requireNonNullElse(StandIns.of(bean, FailedRequests::handle), bean);
  }

  private static @Nullable Object handle(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    if (!method.getName().equals("handle")
        || arguments.length != 2
        || !(arguments[0] instanceof ServerWebExchange exchange)
        || !(exchange.getAttribute(LEFT) instanceof ContextView left)) {
      return call.call();
    }
    return Mono.defer(
            () -> {
              try {
                return (Mono<?>) requireNonNull(call.call());
              } catch (Throwable failure) {
                return Mono.error(failure);
              }
            })
        .contextWrite(left);
  }
}
