package dev.ambit.trial.backend;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.baggage.AllowedBaggage;
import java.util.concurrent.Executor;
import org.slf4j.MDC;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.context.annotation.SessionScope;

/**
 * One application with every host. A request starts one row's work, as the caller in its ticket.
 */
@EnableAutoConfiguration
@EnableAsync
@RestController
@Import({
  Breakers.class,
  Rabbit.class,
  Streams.class,
  Flows.class,
  Jobs.class,
  Calls.class,
  Events.class,
  Backend.InSession.class
})
public class Backend {
  @Bean
  static AllowedBaggage baggage() {
    return Seen.baggage();
  }

  @Bean
  @RequestScope
  static Seen.Basket basket() {
    return new Seen.Basket();
  }

  @Bean
  static org.springframework.beans.factory.InitializingBean shareBasket(Seen.Basket basket) {
    return () -> Seen.BASKET.set(basket);
  }

  @Bean
  static SecurityFilterChain open(HttpSecurity http) {
    return http.build();
  }

  @GetMapping("/start")
  void start(@RequestParam("ticket") String ticket) throws Exception {
    try (Frame frame = Context.capture().enter()) {
      if (!Row.callerOf(ticket).equals(Seen.NOBODY)) {
        Seen.become(Row.callerOf(ticket));
      }
      Row.of(ticket).start.handOver(ticket);
    } finally {
      Seen.HOLDER.remove();
      MDC.clear();
    }
  }

  @GetMapping("/arrive")
  void arrive(@RequestParam("ticket") String ticket) {
    String caller = Row.callerOf(ticket);
    Row.of(ticket).expect(caller, "baggage", caller, Seen.TENANT.orElse(Seen.NOBODY));
    Row.of(ticket).done(caller);
  }

  static class Cart {
    private volatile String owner;

    String owner() {
      return owner;
    }

    void giveTo(String caller) {
      owner = caller;
    }
  }

  static class InSession {
    @Bean
    @SessionScope
    static Cart cart() {
      return new Cart();
    }

    @Bean
    static Row sessionBean(
        Cart cart, @org.springframework.beans.factory.annotation.Qualifier("pool") Executor pool) {
      return Row.add(
          "A `@SessionScope` bean that exists, in a task",
          Row.Kind.CARRIED,
          ticket -> {
            String caller = Row.callerOf(ticket);
            cart.giveTo(caller);
            pool.execute(
                () -> {
                  try {
                    Row.of(ticket).expect(caller, "session bean", caller, cart.owner());
                  } catch (RuntimeException e) {
                    Row.of(ticket).lose(e.toString());
                  }
                  Row.of(ticket).done(caller);
                });
          });
    }

    @Bean
    static org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor pool() {
      return new org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor();
    }
  }
}
