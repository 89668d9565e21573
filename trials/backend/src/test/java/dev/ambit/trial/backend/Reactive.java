package dev.ambit.trial.backend;

import dev.ambit.reactor.AmbitReactor;
import dev.ambit.spring.AmbitAutoConfiguration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.slf4j.MDC;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration;
import org.springframework.boot.http.codec.autoconfigure.CodecsAutoConfiguration;
import org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration;
import org.springframework.boot.reactor.netty.autoconfigure.NettyReactiveWebServerAutoConfiguration;
import org.springframework.boot.webflux.autoconfigure.HttpHandlerAutoConfiguration;
import org.springframework.boot.webflux.autoconfigure.WebFluxAutoConfiguration;
import org.springframework.boot.webflux.autoconfigure.error.ErrorWebFluxAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.config.annotation.web.reactive.EnableWebFluxSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.context.ServerSecurityContextRepository;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;

/** A WebFlux application. */
@ImportAutoConfiguration({
  AmbitAutoConfiguration.class,
  TaskExecutionAutoConfiguration.class,
  NettyReactiveWebServerAutoConfiguration.class,
  HttpHandlerAutoConfiguration.class,
  WebFluxAutoConfiguration.class,
  ErrorWebFluxAutoConfiguration.class,
  JacksonAutoConfiguration.class,
  CodecsAutoConfiguration.class
})
@EnableWebFluxSecurity
@EnableAsync
@RestController
@Import(Reactive.Work.class)
class Reactive {
  static class Work {
    @Async
    public void check(String ticket) {
      Row.of(ticket).expect(Row.callerOf(ticket), "login", Row.callerOf(ticket), Seen.login());
      Row.of(ticket).done(Row.callerOf(ticket));
    }
  }

  static String callerOf(ServerWebExchange exchange) {
    return Row.callerOf(exchange.getRequest().getQueryParams().getFirst("ticket"));
  }

  @Bean
  static SecurityWebFilterChain security(ServerHttpSecurity http) {
    return http.securityContextRepository(
            new ServerSecurityContextRepository() {
              @Override
              public Mono<Void> save(ServerWebExchange exchange, SecurityContext login) {
                return Mono.empty();
              }

              @Override
              public Mono<SecurityContext> load(ServerWebExchange exchange) {
                return Mono.just(callerOf(exchange))
                    .filter(caller -> !caller.equals(Seen.NOBODY))
                    .map(
                        caller ->
                            new SecurityContextImpl(
                                new TestingAuthenticationToken(caller, "", "USER")));
              }
            })
        .build();
  }

  @Bean
  static WebFilter tenants() {
    return (exchange, chain) ->
        chain
            .filter(exchange)
            .contextWrite(AmbitReactor.with(Seen.TENANT, "failed " + callerOf(exchange)));
  }

  @GetMapping("/start")
  void start(@RequestParam("ticket") String ticket) throws Exception {
    Row.of(ticket).start.handOver(ticket);
  }

  /** The operator above {@code contextWrite} is signalled by another caller's thread. */
  private static void awaitAnother(String ticket) {
    CompletableFuture<String> answer = new CompletableFuture<>();
    String caller = Row.callerOf(ticket);
    Mono.fromFuture(answer)
        .doOnNext(
            unused ->
                Row.of(ticket).expect(caller, "variable", caller, Seen.TENANT.orElse(Seen.NOBODY)))
        .contextWrite(AmbitReactor.with(Seen.TENANT, caller))
        .subscribe(unused -> Row.of(ticket).done(caller));
    new Thread(() -> Seen.TENANT.runWith("another", () -> answer.complete(ticket))).start();
  }

  @Bean
  static List<Row> reactiveRows(Work work) {
    return List.of(
        Row.add(
            "What `contextWrite` binds, after `Mono.fromFuture`",
            Row.Kind.CARRIED,
            Reactive::awaitAnother),
        Row.add("The login in `@Async`, on WebFlux", Row.Kind.CARRIED, work::check),
        Row.add(
            "The log line of a failed WebFlux request",
            Row.Kind.FAILING,
            ticket -> {
              MDC.put("caller", "failed " + Row.callerOf(ticket));
              throw new Row.Planned(ticket);
            }));
  }
}
