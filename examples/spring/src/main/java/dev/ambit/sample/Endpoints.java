package dev.ambit.sample;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/** Each endpoint hands work to another thread in its own way. */
@RestController
class Endpoints {
  private final Work work;
  private final RestClient downstream;

  Endpoints(Work work, RestClient downstream) {
    this.work = work;
    this.downstream = downstream;
  }

  /**
   * Two threads race to make the request bean. The MDC key is never removed, and Ambit undoes it.
   */
  @GetMapping(path = "/async", produces = "text/plain")
  CompletableFuture<String> async(@RequestParam("order") String order) {
    MDC.put("order", order);
    return work.describeLater()
        .thenCombine(
            work.describeLater(),
            (first, second) -> first.equals(second) ? first : first + " but " + second);
  }

  @GetMapping(path = "/callable", produces = "text/plain")
  Callable<String> callable(@RequestParam("order") String order) {
    MDC.put("order", order);
    return work::describe;
  }

  @GetMapping("/later")
  String later() throws InterruptedException {
    work.logAfterTheResponse();
    return "accepted";
  }

  /** Calls another instance, which gets the tenant as baggage. */
  @GetMapping("/relay")
  @Nullable String relay() {
    return downstream.get().uri("/later").retrieve().body(String.class);
  }

  /** The common pool is not Spring's, so this sees the tenant only with the agent. */
  @GetMapping(path = "/common-pool", produces = "text/plain")
  CompletableFuture<String> commonPool() {
    return CompletableFuture.supplyAsync(Sample.TENANT::get);
  }

  @GetMapping("/ledgers")
  String ledgers() {
    return Ledger.MADE + " made, " + Ledger.CLOSED + " closed";
  }
}
