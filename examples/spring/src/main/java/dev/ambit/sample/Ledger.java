package dev.ambit.sample;

import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.stereotype.Component;
import org.springframework.web.context.annotation.RequestScope;

/** A request-scoped bean that counts how many of it are made and closed. */
@Component
@RequestScope
class Ledger implements AutoCloseable {
  static final AtomicInteger MADE = new AtomicInteger();
  static final AtomicInteger CLOSED = new AtomicInteger();

  private final String owner = Sample.TENANT.get();
  private volatile boolean closed;

  Ledger() {
    MADE.incrementAndGet();
  }

  public String owner() {
    return closed ? "closed" : owner;
  }

  @Override
  public void close() {
    closed = true;
    CLOSED.incrementAndGet();
  }
}
