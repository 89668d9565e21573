package dev.ambit.sample;

import dev.ambit.ContextVar;
import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.baggage.BaggageFilter;
import dev.ambit.baggage.BaggageInterceptor;
import dev.ambit.slf4j.LogbackVariables;
import org.slf4j.MDC;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.client.RestClient;

/** The application's beans. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableAsync
public class Sample {
  static final ContextVar<String> TENANT = ContextVar.withDefault("tenant", "nobody");

  private static final AllowedBaggage BAGGAGE = AllowedBaggage.builder().allow(TENANT).build();

  public static void main(String[] args) {
    SpringApplication.run(Sample.class, args);
  }

  /** Takes the tenant from the baggage header. A real application would check the claim. */
  @Bean
  BaggageFilter baggageFilter() {
    return new BaggageFilter(BAGGAGE);
  }

  @Bean
  RestClient downstream(@Value("${sample.downstream}") String address) {
    return RestClient.builder()
        .baseUrl(address)
        .requestInterceptor(new BaggageInterceptor(BAGGAGE))
        .build();
  }

  /** Makes %X{tenant} work. */
  @Bean
  LogbackVariables loggedVariables() {
    return LogbackVariables.show(TENANT);
  }

  /** The application's own decorator keeps working, and runs inside the context. */
  @Bean
  TaskDecorator decorator() {
    return task ->
        () -> {
          MDC.put("decorated", TENANT.get());
          task.run();
        };
  }

  /** Any name logs in with the password "demo". */
  @Bean
  UserDetailsService users() {
    return name -> User.withUsername(name).password("{noop}demo").build();
  }

  @Bean
  SecurityFilterChain security(HttpSecurity http) throws Exception {
    return http.httpBasic(Customizer.withDefaults())
        .sessionManagement(
            sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
        .build();
  }
}
