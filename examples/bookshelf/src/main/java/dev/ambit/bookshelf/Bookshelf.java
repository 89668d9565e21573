package dev.ambit.bookshelf;

import static org.springframework.security.config.Customizer.withDefaults;

import java.util.UUID;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

/**
 * Serves the shelf at http://127.0.0.1:8080/. Log in as reader, with the password that is logged.
 */
@SpringBootApplication(proxyBeanMethods = false)
@EnableAsync
@EnableCaching
@EnableScheduling
public final class Bookshelf {
  Bookshelf() {}

  public static void main(String[] arguments) {
    SpringApplication.run(Bookshelf.class, arguments);
  }

  @Bean
  SecurityFilterChain security(HttpSecurity http) {
    return http.authorizeHttpRequests(
            requests ->
                requests
                    .requestMatchers("/prices/*", "/error", "/favicon.ico")
                    .permitAll()
                    .requestMatchers("/admin")
                    .hasRole("ADMIN")
                    .anyRequest()
                    .authenticated())
        .formLogin(withDefaults())
        .headers(
            headers ->
                headers.addHeaderWriter(
                    (request, response) ->
                        response.setHeader(
                            "Content-Security-Policy",
                            "script-src 'nonce-" + UUID.randomUUID() + "' 'strict-dynamic'")))
        .build();
  }
}
