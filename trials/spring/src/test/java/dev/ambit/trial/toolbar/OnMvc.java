package dev.ambit.trial.toolbar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.springframework.security.config.Customizer.withDefaults;

import dev.ambit.ContextVar;
import dev.ambit.Frame;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

@EnableAutoConfiguration
@EnableCaching
@org.springframework.scheduling.annotation.EnableAsync
@RestController
@Import(OnMvc.Squares.class)
@SuppressWarnings("removal") // RestTemplate
public class OnMvc {
  static final ContextVar<String> STEP = ContextVar.named("step");
  static final String POLICY = "script-src 'nonce-abc' 'strict-dynamic'";

  private final RestTemplate template = new RestTemplate();
  @Autowired RestClient.Builder restClient;
  @Autowired WebClient.Builder webClient;
  @Autowired Squares squares;

  public static class Squares {
    @org.springframework.scheduling.annotation.Async
    public void mail() {
      throw new IllegalStateException("no mail today");
    }

    @Cacheable("squares")
    public int of(int n) {
      return n * n;
    }

    @Cacheable(cacheNames = "cubes", sync = true)
    public int cubeOf(int n) {
      return n * n * n;
    }
  }

  public static void main(String[] arguments) {
    Visitor.visit(
        OnMvc.class,
        visitor -> {
          visitor.checkSecurityAndTheBar();
          assertThat(visitor.reportOf(visitor.send("GET", "/admin", Visitor.ADA)))
              .contains("ROLE_ADMIN");
          assertThat(visitor.reportOf(visitor.send("GET", "/calls", Visitor.ADA)))
              .contains(
                  "3 calls",
                  "OnMvc.calls(",
                  "/open?by=template&token=",
                  "/open?by=rest | 200 |",
                  "/open?by=web | 200 |",
                  "2 hits, 2 misses");
          var strays = visitor.send("GET", "/strays", Visitor.ADA);
          await()
              .untilAsserted(
                  () ->
                      assertThat(visitor.reportOf(strays))
                          .contains(
                              "ended with java.lang.IllegalStateException: no mail today",
                              "A call at OnMvc.lambda$strays",
                              "/open?by=stray"));
        });
  }

  @Bean
  SecurityFilterChain security(HttpSecurity http) throws Exception {
    return http.authorizeHttpRequests(
            requests ->
                requests
                    .requestMatchers("/open", "/error")
                    .permitAll()
                    .requestMatchers("/admin")
                    .hasRole("ADMIN")
                    .anyRequest()
                    .authenticated())
        .httpBasic(withDefaults())
        .headers(
            headers -> headers.contentSecurityPolicy(policy -> policy.policyDirectives(POLICY)))
        .build();
  }

  @GetMapping("/open")
  String open() {
    return "open";
  }

  @GetMapping("/page")
  void page(HttpServletResponse response) throws IOException {
    response.setContentType("text/html");
    response.getWriter().print("<!doctype html><head></head><p>hello");
  }

  @GetMapping("/fails")
  void fails() {
    try (Frame frame = STEP.bind("pricing")) {
      throw new ArithmeticException();
    }
  }

  @GetMapping("/strays")
  String strays(HttpServletRequest request) {
    squares.mail();
    String open = "http://127.0.0.1:" + request.getLocalPort() + "/open?by=stray";
    return CompletableFuture.supplyAsync(
            () -> template.getForObject(open, String.class), task -> new Thread(task).start())
        .join();
  }

  @GetMapping("/calls")
  String calls(HttpServletRequest request) {
    String open = "http://127.0.0.1:" + request.getLocalPort() + "/open?by=";
    return template.getForObject(open + "template&token=hunter3", String.class)
        + restClient.build().get().uri(open + "rest").retrieve().body(String.class)
        + webClient.build().get().uri(open + "web").retrieve().bodyToMono(String.class).block()
        + squares.of(2)
        + squares.of(2)
        + squares.cubeOf(2)
        + squares.cubeOf(2);
  }
}
