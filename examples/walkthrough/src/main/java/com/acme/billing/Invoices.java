package com.acme.billing;

import java.util.concurrent.CompletableFuture;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Service;

@Service
class Invoices {
  @Async
  public CompletableFuture<String> draft() {
    return CompletableFuture.completedFuture("Invoice for " + Tenants.CURRENT.get());
  }
}
