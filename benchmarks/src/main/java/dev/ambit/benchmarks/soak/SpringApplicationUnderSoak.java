package dev.ambit.benchmarks.soak;

import static java.util.Objects.requireNonNull;

import dev.ambit.ContextVar;
import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.scope.Scopes;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.LongAdder;
import org.slf4j.MDC;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * Requests, their tasks, their messages and scheduled runs, each of which checks whose it is and
 * makes a component.
 */
@EnableAutoConfiguration
@EnableScheduling
@RestController
final class SpringApplicationUnderSoak {
  private static final ContextVar<String> TENANT = ContextVar.named("tenant");
  private static final String NOBODY = "nobody";

  final Map<String, LongAdder> done = new ConcurrentSkipListMap<>();
  final Map<String, LongAdder> faults =
      new ConcurrentSkipListMap<>(
          Map.of(
              "wrong",
              new LongAdder(),
              "lost",
              new LongAdder(),
              "components not closed exactly once",
              new LongAdder()));

  /** Keeps the queues short. A permit comes back once the last of a request's work is done. */
  final Semaphore room = new Semaphore(256);

  volatile boolean jobsOn;
  private final Executor pool;
  private final JmsTemplate jms;

  SpringApplicationUnderSoak(@Qualifier("applicationTaskExecutor") Executor pool, JmsTemplate jms) {
    this.pool = pool;
    this.jms = jms;
  }

  @Bean
  static AllowedBaggage baggage() {
    return AllowedBaggage.builder().allow(TENANT).build();
  }

  @Bean
  static SecurityFilterChain security(HttpSecurity http) {
    return http.build();
  }

  /** The query is the tenant that the request claims. Its last digits choose what happens. */
  @GetMapping("/")
  Callable<String> request(HttpServletRequest request) {
    String tenant = request.getQueryString();
    check("requests", tenant);
    MDC.put("tenant", tenant);
    pool.execute(
        () -> {
          check("tasks", tenant);
          compare(tenant, Objects.toString(MDC.get("tenant"), NOBODY));
          jms.convertAndSend("soak", tenant);
        });
    if (tenant.endsWith("00")) {
      throw new IllegalStateException("Planned");
    }
    return () -> TENANT.orElse(NOBODY);
  }

  @JmsListener(destination = "soak", concurrency = "2")
  void message(String tenant) {
    check("messages", tenant);
    compare(NOBODY, Objects.toString(MDC.get("tenant"), NOBODY));
    MDC.put("tenant", "left by a message");
    room.release();
  }

  @Scheduled(fixedRate = 1)
  void job() {
    if (jobsOn) {
      check("jobs", NOBODY);
      TENANT.set("left by a job");
    }
  }

  void compare(String expected, String seen) {
    if (!seen.equals(expected)) {
      fault(seen.equals(NOBODY) ? "lost" : "wrong").increment();
    }
  }

  private void check(String kind, String tenant) {
    done.computeIfAbsent(kind, first -> new LongAdder()).increment();
    compare(tenant, TENANT.orElse(NOBODY));
    LongAdder open = fault("components not closed exactly once");
    compare(
        tenant,
        Scopes.CURRENT
            .get()
            .<String>get(
                "request",
                "own",
                () -> {
                  open.increment();
                  return tenant;
                },
                closed -> open.decrement()));
  }

  private LongAdder fault(String name) {
    return requireNonNull(faults.get(name));
  }
}
