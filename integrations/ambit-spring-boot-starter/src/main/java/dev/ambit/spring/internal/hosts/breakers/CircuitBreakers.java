package dev.ambit.spring.internal.hosts.breakers;

import dev.ambit.Operation;
import dev.ambit.hold.internal.HeldContext;
import dev.ambit.hold.internal.Holds;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.StandIns;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.cloud.client.circuitbreaker.CircuitBreaker;
import org.springframework.cloud.client.circuitbreaker.CircuitBreakerFactory;

/**
 * Has the work of Spring Cloud's breakers run in its caller's context, whichever pools it passes.
 */
final class CircuitBreakers implements BeanHook {
  @Override
  public Object adopt(Object bean, String name) {
    if (!(bean instanceof CircuitBreakerFactory<?, ?>) || bean instanceof StandIns.StandIn) {
      return bean;
    }
    Interceptor factory =
        (method, arguments, call) -> {
          Object made = call.call();
          return made instanceof CircuitBreaker
              ? StandIns.nearest(made, CircuitBreakers::run)
              : made;
        };
    return Objects.requireNonNullElse(StandIns.of(bean, factory), bean);
  }

  private static @Nullable Object run(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    if (!method.getName().equals("run") || !(arguments[0] instanceof Supplier<?> work)) {
      return call.call();
    }
    HeldContext held = Holds.forTask();
    Caller caller = new Caller(held.context());
    // Work that has begun keeps the hold, past a timeout too.
    arguments[0] =
        (Supplier<@Nullable Object>)
            () ->
                held.<@Nullable Object, RuntimeException>callIn(
                    null, () -> caller.<@Nullable Object, RuntimeException>run(work::get));
    try {
      return call.call();
    } finally {
      caller.returned();
      held.abandon();
    }
  }
}
