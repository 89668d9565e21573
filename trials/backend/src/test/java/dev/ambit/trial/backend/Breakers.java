package dev.ambit.trial.backend;

import feign.RequestInterceptor;
import io.github.resilience4j.bulkhead.BulkheadRegistry;
import io.github.resilience4j.bulkhead.annotation.Bulkhead;
import io.github.resilience4j.retry.annotation.Retry;
import io.github.resilience4j.timelimiter.annotation.TimeLimiter;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.cloud.client.circuitbreaker.CircuitBreakerFactory;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** Circuit breakers, bulkheads and retries. */
@EnableFeignClients(clients = Breakers.Self.class)
@Import(Breakers.Guarded.class)
class Breakers {
  @FeignClient(name = "self", url = "http://127.0.0.1:${server.port}")
  interface Self {
    @GetMapping("/arrive")
    void arrive(@RequestParam("ticket") String ticket);
  }

  static class Guarded {
    private final Set<String> tried = ConcurrentHashMap.newKeySet();

    @Bulkhead(name = "threads", type = Bulkhead.Type.THREADPOOL)
    public CompletableFuture<String> onThreads(String ticket) {
      return CompletableFuture.completedFuture(Row.arrived(ticket));
    }

    @Retry(name = "again")
    public CompletableFuture<String> failsAtOnce(String ticket) {
      return tried.add(ticket)
          ? CompletableFuture.failedFuture(new IOException())
          : CompletableFuture.completedFuture(Row.arrived(ticket));
    }

    @Retry(name = "again")
    @Bulkhead(name = "threads", type = Bulkhead.Type.THREADPOOL)
    public CompletableFuture<String> failsOnThreads(String ticket) {
      return tried.add(ticket)
          ? CompletableFuture.failedFuture(new IOException())
          : CompletableFuture.completedFuture(Row.arrived(ticket));
    }

    @Retry(name = "again", fallbackMethod = "instead")
    public CompletableFuture<String> alwaysFails(String ticket) {
      return CompletableFuture.failedFuture(new IOException());
    }

    @TimeLimiter(name = "brief", fallbackMethod = "instead")
    public CompletableFuture<String> neverEnds(String ticket) {
      return new CompletableFuture<>();
    }

    public CompletableFuture<String> instead(String ticket, Throwable failure) {
      return CompletableFuture.completedFuture(Row.arrived(ticket));
    }
  }

  @Bean
  static RequestInterceptor onTheBreakersThread() {
    return request -> {
      String ticket = request.queries().get("ticket").iterator().next();
      Row.of(ticket).check(Row.callerOf(ticket));
    };
  }

  @SuppressWarnings("FutureReturnValueIgnored") // each row reports its own arrival
  @Bean
  static List<Row> breakerRows(
      Self self,
      Guarded guarded,
      CircuitBreakerFactory<?, ?> breakers,
      BulkheadRegistry semaphores) {
    semaphores.bulkhead("semaphore");
    return List.of(
        Row.add(
            "OpenFeign behind a circuit breaker, with its baggage", Row.Kind.CARRIED, self::arrive),
        Row.add(
            "A breaker's `run`",
            Row.Kind.CARRIED,
            ticket -> breakers.create("semaphore").run(() -> Row.arrived(ticket))),
        Row.add(
            "A breaker's `run`, with a bulkhead on threads",
            Row.Kind.CARRIED,
            ticket -> breakers.create("pooled", "group").run(() -> Row.arrived(ticket))),
        Row.add("`@Bulkhead` on threads", Row.Kind.CARRIED, guarded::onThreads),
        Row.add("`@Retry`, after an instant failure", Row.Kind.CARRIED, guarded::failsAtOnce),
        Row.add("`@Retry` around `@Bulkhead`", Row.Kind.CARRIED, guarded::failsOnThreads),
        Row.add("The fallback of `@Retry`", Row.Kind.CARRIED, guarded::alwaysFails),
        Row.add("The fallback of `@TimeLimiter`", Row.Kind.CARRIED, guarded::neverEnds));
  }
}
