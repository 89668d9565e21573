package dev.ambit.trial.toolbar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;

import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.baggage.AllowedBaggage;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

@EnableAutoConfiguration
@RestController
public class OnWebFlux {
  static final ContextVar<String> STEP = ContextVar.named("step");

  @Autowired WebClient.Builder webClient;

  public static void main(String[] arguments) {
    Visitor.visit(
        OnWebFlux.class,
        visitor -> {
          visitor.checkSecurityAndTheBar();
          assertThat(
                  visitor
                      .send(
                          "GET",
                          "/calls",
                          Visitor.ADA[0],
                          Visitor.ADA[1],
                          "baggage",
                          "step=relayed")
                      .body())
              .isEqualTo("open relayed");
          assertThat(visitor.reportOf(visitor.send("GET", "/calls", Visitor.ADA)))
              .contains("1 call", "/open | 200", "it said open", "Route | /calls", "reactor-http");
          assertThat(visitor.reportOf(visitor.send("GET", "/binds", Visitor.ADA)))
              .contains("step | written | OnWebFlux.binds(");
          assertThat(
                  visitor.reportOf(
                      visitor.send(
                          "GET",
                          "/signals",
                          Visitor.ADA[0],
                          Visitor.ADA[1],
                          "baggage",
                          "step=relayed")))
              .contains("Variables where it reached the filters")
              .doesNotContain("where it was thrown");
        });
  }

  @Bean
  SecurityWebFilterChain security(ServerHttpSecurity http) {
    return http.authorizeExchange(
            exchanges ->
                exchanges
                    .pathMatchers("/open")
                    .permitAll()
                    .pathMatchers("/admin")
                    .hasRole("ADMIN")
                    .anyExchange()
                    .authenticated())
        .httpBasic(withDefaults())
        .headers(
            headers ->
                headers.contentSecurityPolicy(policy -> policy.policyDirectives(OnMvc.POLICY)))
        .build();
  }

  @Bean
  static AllowedBaggage baggage() {
    return AllowedBaggage.builder().allow(STEP).build();
  }

  @GetMapping("/open")
  String open() {
    return "open " + STEP.orElse("");
  }

  @GetMapping(path = "/page", produces = "text/html")
  String page() {
    return "<!doctype html><head></head><p>hello";
  }

  @GetMapping("/fails")
  String fails() {
    try (Frame frame = STEP.bind("pricing")) {
      throw new ArithmeticException();
    }
  }

  @GetMapping("/binds")
  Mono<String> binds() {
    return Mono.fromSupplier(STEP::get)
        .contextWrite(dev.ambit.reactor.AmbitReactor.with(STEP, "written"));
  }

  @GetMapping("/signals")
  Mono<Integer> signals() {
    return binds()
        .map(Integer::parseInt)
        .contextWrite(dev.ambit.reactor.AmbitReactor.with(STEP, "outer"));
  }

  @GetMapping("/calls")
  Mono<String> calls(ServerHttpRequest request) {
    return webClient
        .build()
        .get()
        .uri(request.getURI().resolve("/open"))
        .retrieve()
        .bodyToMono(String.class)
        .doOnNext(body -> LoggerFactory.getLogger("app").info("it said {}", body));
  }
}
