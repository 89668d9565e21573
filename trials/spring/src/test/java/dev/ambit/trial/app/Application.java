package dev.ambit.trial.app;

import dev.ambit.Frame;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import javax.sql.DataSource;
import org.slf4j.MDC;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.caffeine.CaffeineCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Primary;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.filter.OncePerRequestFilter;

/** An ordinary application, with a token filter for its logins. Of Ambit it uses one variable. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@EnableAsync
@EnableCaching
@Import({Probes.class, Services.class, Results.class, CoroutineResults.class, Starts.class})
class Application {
  @Bean
  @RequestScope
  @Primary
  Basket basket() {
    return new Basket();
  }

  /**
   * Starts the pool, as a schema check would. Actuator has no figures for one that has not started.
   */
  @Bean
  InitializingBean schema(DataSource database) {
    return () -> database.getConnection().close();
  }

  @Bean
  CacheManager caches() {
    CaffeineCacheManager caches = new CaffeineCacheManager();
    caches.setAsyncCacheMode(true);
    return caches;
  }

  @Bean
  ServletRequestListener ends() {
    return new ServletRequestListener() {
      @Override
      public void requestDestroyed(ServletRequestEvent event) {
        if (event.getServletRequest().getAttribute("round") instanceof Round round) {
          round.requestsEnded.release();
        }
      }
    };
  }

  @Bean
  SecurityFilterChain security(HttpSecurity http, Basket basket) throws Exception {
    return http.csrf(csrf -> csrf.disable())
        .sessionManagement(
            sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
        .addFilterBefore(new Tokens(basket), AnonymousAuthenticationFilter.class)
        .authorizeHttpRequests(requests -> requests.anyRequest().permitAll())
        .build();
  }

  /** Like most, it runs for the first dispatch only, and clears what it set. */
  private static final class Tokens extends OncePerRequestFilter {
    private final Basket basket;

    Tokens(Basket basket) {
      this.basket = basket;
    }

    @Override
    protected void doFilterInternal(
        HttpServletRequest request, HttpServletResponse response, FilterChain chain)
        throws ServletException, IOException {
      String caller = request.getHeader("X-Caller");
      if (caller == null) {
        chain.doFilter(request, response);
        return;
      }
      request.setAttribute("round", Round.current);
      basket.claim(caller);
      Seen.logIn(caller);
      Seen.HOLDER.set(caller);
      try (Frame tenant = Seen.TENANT.bind(caller);
          MDC.MDCCloseable logged = MDC.putCloseable("caller", caller)) {
        chain.doFilter(request, response);
      } finally {
        Seen.HOLDER.remove();
      }
    }
  }
}
