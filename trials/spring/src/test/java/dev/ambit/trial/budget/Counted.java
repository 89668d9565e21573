package dev.ambit.trial.budget;

import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.net.URL;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.slf4j.MDC;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * Prints the bytes that the server's threads allocate for a plain request, and for one with three
 * hops.
 */
@EnableAutoConfiguration
@EnableAsync
@RestController
@Import(Counted.Work.class)
public class Counted {
  private static final int REQUESTS = 400;
  private final Work work;

  Counted(Work work) {
    this.work = work;
  }

  static class Work {
    @Async
    public CompletableFuture<String> letter() {
      return CompletableFuture.completedFuture("a");
    }
  }

  @Bean
  static SecurityFilterChain open(HttpSecurity http) throws Exception {
    return http.build();
  }

  @GetMapping("/plain")
  String plain() {
    return "a";
  }

  @GetMapping("/hops")
  String hops() {
    MDC.put("order", "7");
    try {
      List.of(work.letter(), work.letter(), work.letter()).forEach(CompletableFuture::join);
      return "a";
    } finally {
      MDC.remove("order");
    }
  }

  public static void main(String[] arguments) {
    try {
      String port =
          SpringApplication.run(
                  Counted.class,
                  "--spring.main.lazy-initialization=true",
                  "--ambit.thread-locals=",
                  "--management.observations.enable.all=false")
              .getEnvironment()
              .getProperty("local.server.port");
      for (String path : List.of("plain", "hops")) {
        URL address = URI.create("http://127.0.0.1:" + port + "/" + path).toURL();
        bytesEach(address);
        System.out.println(
            "BYTES|" + path + "|" + Math.min(bytesEach(address), bytesEach(address)));
      }
      Runtime.getRuntime().halt(0);
    } catch (Throwable failure) {
      failure.printStackTrace();
      Runtime.getRuntime().halt(1);
    }
  }

  private static long bytesEach(URL address) throws IOException {
    long before = allocated();
    for (int i = 0; i < REQUESTS; i++) {
      try (InputStream body = address.openStream()) {
        body.readAllBytes();
      }
    }
    return (allocated() - before) / REQUESTS;
  }

  private static long allocated() {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().matches("http-.*-exec-.*|task-.*"))
        .mapToLong(thread -> threads.getThreadAllocatedBytes(idOf(thread)))
        .sum();
  }

  @SuppressWarnings("deprecation") // Java 17 has no threadId
  private static long idOf(Thread thread) {
    return thread.getId();
  }
}
