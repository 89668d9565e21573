package dev.ambit.trial.app;

import java.util.concurrent.atomic.AtomicInteger;

/** A scoped bean that knows whose it is. */
class Basket implements AutoCloseable {
  static final AtomicInteger OPEN = new AtomicInteger();

  private volatile String owner;

  Basket() {
    OPEN.incrementAndGet();
  }

  public String owner() {
    return owner;
  }

  public void claim(String caller) {
    owner = caller;
  }

  @Override
  public void close() {
    owner = null;
    OPEN.decrementAndGet();
  }
}
