package dev.ambit.shop;

import dev.ambit.inject.Component;
import java.util.concurrent.atomic.AtomicInteger;

/** Each tenant numbers its own orders. */
@Component(scope = "tenant", proxied = true)
class OrderNumbers {
  private final AtomicInteger last = new AtomicInteger();

  int next() {
    return last.incrementAndGet();
  }
}
