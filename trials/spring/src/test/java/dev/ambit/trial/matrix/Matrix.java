package dev.ambit.trial.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.Frame;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.AsyncAnnotationBeanPostProcessor;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

/**
 * Tries the product of executor, glue, way of submitting and shape of task, as two requests in
 * turn. It prints what each task saw. Each task leaves all that it can behind.
 */
@EnableAutoConfiguration
@RestController
public class Matrix {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final Map<String, Callable<?>> ACTIONS = new ConcurrentHashMap<>();

  record Subject(String name, Executor executor, Methods methods, Methods methodsOnNoBean) {}

  static class Methods {
    @Async
    public void later(Runnable work) {
      work.run();
    }

    @Async
    public CompletableFuture<String> promised(Runnable work) {
      work.run();
      return CompletableFuture.completedFuture("done");
    }
  }

  @Bean
  static SecurityFilterChain open(HttpSecurity http) throws Exception {
    return http.build();
  }

  @GetMapping("/as")
  void as(@RequestHeader("X-Caller") String caller) throws Exception {
    Facts.become(caller);
    Facts.INHERITED.set(caller);
    try (Frame bound = Facts.VARIABLE.bind(caller)) {
      ACTIONS.get(caller).call();
    } finally {
      Facts.forget();
      Facts.INHERITED.remove();
    }
  }

  public static void main(String[] arguments) {
    try {
      ConfigurableApplicationContext application =
          SpringApplication.run(
              Matrix.class,
              "--spring.main.lazy-initialization=true",
              "--logging.level.root=warn",
              "--ambit.thread-locals=%1$s#LISTED,%1$s#INHERITED".formatted(Facts.class.getName()));
      URI address =
          URI.create(
              "http://127.0.0.1:"
                  + application.getEnvironment().getProperty("local.server.port")
                  + "/as");
      for (Kind kind : Kind.values()) {
        for (Glue glue : Arrays.stream(Glue.values()).filter(kind::takes).toList()) {
          Subject subject = subject(application.getAutowireCapableBeanFactory(), kind, glue);
          for (String caller : List.of("a", "b")) {
            request(address, caller, () -> tryAll(subject, caller, address));
          }
        }
      }
      Runtime.getRuntime().halt(0);
    } catch (Throwable failure) {
      failure.printStackTrace();
      Runtime.getRuntime().halt(1);
    }
  }

  private static Subject subject(AutowireCapableBeanFactory beans, Kind kind, Glue glue) {
    String name = kind + "," + glue;
    UnaryOperator<Executor> bean =
        executor ->
            (Executor)
                beans.initializeBean(executor, name + "," + executor.getClass().getSimpleName());
    Executor executor = bean.apply(kind.make(glue, bean));
    return new Subject(
        name, executor, methodsOn(executor, beans), methodsOn(kind.make(glue, bean), beans));
  }

  /** As an AsyncConfigurer has it done. */
  private static Methods methodsOn(Executor executor, AutowireCapableBeanFactory beans) {
    AsyncAnnotationBeanPostProcessor async = new AsyncAnnotationBeanPostProcessor();
    async.setExecutor(executor);
    async.setBeanFactory(beans);
    return (Methods)
        beans.initializeBean(
            async.postProcessAfterInitialization(new Methods(), "methods"), "methods");
  }

  private static Object tryAll(Subject subject, String caller, URI address) throws Exception {
    StringBuilder cells = new StringBuilder();
    for (Way way : Way.values()) {
      for (Shape shape : way.showsTheTask() ? Shape.values() : new Shape[] {Shape.LAMBDA}) {
        BlockingQueue<Map<String, String>> seen = new LinkedBlockingQueue<>();
        Runnable probe =
            () -> {
              Map<String, String> facts = Facts.now();
              if (way.showsTheTask()) {
                Facts.become("left");
              }
              seen.add(facts);
            };
        if (way.handOver(
            subject,
            shape.of(probe),
            action -> request(address, "c", Executors.callable(action)))) {
          cells.append(
              "CELL|%s,%s,%s,%s|%s%n"
                  .formatted(subject.name, way, shape, caller, seen.poll(20, TimeUnit.SECONDS)));
        }
      }
    }
    System.out.print(cells);
    return cells;
  }

  private static void request(URI address, String caller, Callable<?> action) {
    ACTIONS.put(caller, action);
    int status =
        CLIENT
            .sendAsync(
                HttpRequest.newBuilder(address).header("X-Caller", caller).build(),
                HttpResponse.BodyHandlers.discarding())
            .join()
            .statusCode();
    assertThat(status).isEqualTo(200);
  }
}
