package dev.ambit.benchmarks.spring;

import jakarta.persistence.EntityManager;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.slf4j.MDC;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.support.ContextPropagatingTaskDecorator;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.concurrent.DelegatingSecurityContextRunnable;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Three public endpoints that do as little as they can, which is the worst case for Ambit. */
@EnableAutoConfiguration
@EnableAsync
@RestController
@Import({Measured.Work.class, Glue.class})
public final class Measured {
  private final Work work;

  Measured(Work work) {
    this.work = work;
  }

  public static void main(String[] args) {
    String port =
        SpringApplication.run(
                Measured.class,
                "--server.port=0",
                "--server.address=127.0.0.1",
                "--logging.level.root=error",
                "--spring.jpa.open-in-view=false")
            .getEnvironment()
            .getProperty("local.server.port");
    System.out.println("open at http://127.0.0.1:" + port + "/");
  }

  @Bean
  static SecurityFilterChain security(HttpSecurity http) {
    return http.authorizeHttpRequests(requests -> requests.anyRequest().permitAll()).build();
  }

  /** What an application would use in Ambit's place. */
  @Bean
  @ConditionalOnProperty("peer")
  static TaskDecorator peer() {
    TaskDecorator micrometer = new ContextPropagatingTaskDecorator();
    return task -> micrometer.decorate(new DelegatingSecurityContextRunnable(task));
  }

  @GetMapping("/letter")
  String letter() {
    return "a";
  }

  @GetMapping("/async")
  @SuppressWarnings("try")
  String async() {
    try (MDC.MDCCloseable key = MDC.putCloseable("order", "7")) {
      return List.of(work.letter(), work.letter(), work.letter()).stream()
          .map(CompletableFuture::join)
          .collect(Collectors.joining());
    }
  }

  @GetMapping("/queries")
  String queries() {
    return String.valueOf(work.shelves());
  }

  @GetMapping("/compiled")
  long millisecondsOfCompiling() {
    return ManagementFactory.getCompilationMXBean().getTotalCompilationTime();
  }

  @GetMapping("/allocated")
  long allocated() {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum();
  }

  /** What Spring puts a proxy around. */
  public static class Work {
    private final EntityManager entities;

    Work(EntityManager entities) {
      this.entities = entities;
    }

    @Async
    public CompletableFuture<String> letter() {
      return CompletableFuture.completedFuture("a");
    }

    @Transactional(readOnly = true)
    public long shelves() {
      return LongStream.range(0, 11).filter(id -> entities.find(Shelf.class, id) != null).count();
    }
  }
}
