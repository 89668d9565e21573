package dev.ambit.trial.audit;

import dev.ambit.toolbar.Recorder;
import jakarta.servlet.Filter;
import java.lang.reflect.Method;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.concurrent.DelegatingSecurityContextExecutorService;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.TestPropertySource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.RequestContextHolder;

/**
 * An application with the starter, some faults and much that is sound. Each method's name begins
 * with the finding that it should get.
 */
@EnableAutoConfiguration
@EnableAsync
@RestController
@Import(Audited.Work.class)
public class Audited {
  static final ThreadLocal<String> UNLISTED = new ThreadLocal<>();
  static final ThreadLocal<String> LISTED = new ThreadLocal<>();
  static final ThreadLocal<String> NEVER_CLEARED = new ThreadLocal<>();
  private static final ExecutorService NO_BEAN = Executors.newSingleThreadExecutor();
  private final Work work;

  Audited(Work work) {
    this.work = work;
  }

  static class Work {
    @Async
    public CompletableFuture<Object> lostInAsync() {
      return CompletableFuture.completedFuture(UNLISTED.get());
    }

    @Async
    public CompletableFuture<Object> soundInAsync() {
      return CompletableFuture.completedFuture(soundEverywhere());
    }
  }

  static Object soundEverywhere() {
    LoggerFactory.getLogger("dev.ambit.trial").info("Working");
    return Arrays.asList(
        LISTED.get(),
        MDC.get("caller"),
        SecurityContextHolder.getContext().getAuthentication(),
        RequestContextHolder.getRequestAttributes(),
        LocaleContextHolder.getLocale());
  }

  @Bean
  static SecurityFilterChain logins(HttpSecurity http) throws Exception {
    return http.authorizeHttpRequests(all -> all.anyRequest().authenticated())
        .httpBasic(Customizer.withDefaults())
        .build();
  }

  @Bean
  static Filter tenants() {
    return (request, response, chain) -> {
      UNLISTED.set(request.getParameter("caller"));
      LISTED.set(request.getParameter("caller"));
      MDC.put("caller", request.getParameter("caller"));
      try {
        chain.doFilter(request, response);
      } finally {
        UNLISTED.remove();
      }
    };
  }

  @GetMapping("/sound")
  void sound() throws Exception {
    soundEverywhere();
    work.soundInAsync().get();
    new DelegatingSecurityContextExecutorService(NO_BEAN)
        .submit(() -> SecurityContextHolder.getContext().getAuthentication())
        .get();
  }

  @GetMapping("/leaked")
  void leakedOnTomcatsThread() {
    if (NEVER_CLEARED.get() == null) {
      NEVER_CLEARED.set(LISTED.get());
    }
  }

  @GetMapping("/lost")
  void lostOnAPool() throws Exception {
    work.lostInAsync().get();
    NO_BEAN.submit(() -> SecurityContextHolder.getContext().getAuthentication()).get();
    NO_BEAN.submit(() -> RequestContextHolder.getRequestAttributes()).get();
  }

  @ContextConfiguration(classes = AUsersTest.class)
  @TestPropertySource(properties = "ambit.audit.fail-tests=true")
  static class AUsersTest {}

  public static void main(String[] arguments) {
    try {
      ConfigurableApplicationContext application =
          SpringApplication.run(
              Audited.class,
              "--spring.main.lazy-initialization=true",
              "--server.tomcat.threads.max=1",
              "--server.tomcat.threads.min-spare=1",
              "--ambit.thread-locals=dev.ambit.trial.audit.Audited#LISTED",
              "--ambit.toolbar.enabled=true",
              "--spring.security.user.password={noop}x");
      TestContextManager tests = new TestContextManager(AUsersTest.class);
      tests.getTestContext().getApplicationContext();
      for (String path : List.of("sound", "leaked", "lost", "sound")) {
        Method any = Object.class.getMethod("toString");
        tests.beforeTestMethod(new AUsersTest(), any);
        for (String caller : List.of("a", "b")) {
          HttpClient.newHttpClient()
              .send(
                  HttpRequest.newBuilder(
                          URI.create(
                              "http://127.0.0.1:"
                                  + application.getEnvironment().getProperty("local.server.port")
                                  + "/"
                                  + path
                                  + "?caller="
                                  + caller))
                      .header("Authorization", "Basic dXNlcjp4")
                      .build(),
                  HttpResponse.BodyHandlers.discarding());
        }
        try {
          tests.afterTestMethod(new AUsersTest(), any, null);
        } catch (AssertionError failed) {
          System.out.println("FAILED " + path);
        }
        System.out.println(
            "PANEL "
                + path
                + " "
                + application
                    .getBean(Recorder.class)
                    .latest()
                    .stats()
                    .get("Audit")
                    .toString()
                    .replaceFirst("(?s) \\[.*", ""));
      }
      System.exit(0);
    } catch (Throwable failure) {
      failure.printStackTrace();
      Runtime.getRuntime().halt(1);
    }
  }
}
