package dev.ambit.spring;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.concurrent.ContextFutures;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.reactor.AmbitHttpHandler;
import dev.ambit.scope.Scopes;
import dev.ambit.spring.internal.hosts.servlet.RequestBeans;
import dev.ambit.testing.Logged;
import dev.ambit.toolbar.Recorder;
import dev.ambit.toolbar.Toolbar;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;
import org.springframework.beans.factory.support.ScopeNotActiveException;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.context.request.RequestScope;

class AutoConfigurationTest {
  static final ContextVar<String> STATE = ContextVar.named("state");

  final AutoConfigurations ambit = AutoConfigurations.of(AmbitAutoConfiguration.class);
  final ApplicationContextRunner plain = Applications.PLAIN;
  final WebApplicationContextRunner web = Applications.WEB;
  final List<String> events = new CopyOnWriteArrayList<>();
  final Lifespan lifespan =
      Lifespan.builder()
          .open(STATE, () -> "started", state -> events.add("lifespan closed"))
          .build();

  @Test
  void aTaskThatOutstaysItsRequestIsReportedIfThePropertyAsks() {
    plain
        .withBean(ThreadPoolTaskExecutor.class)
        .withPropertyValues("ambit.report-after=20ms")
        .run(
            context -> {
              CountDownLatch done = new CountDownLatch(1);
              try (Logged logged = new Logged()) {
                Future<Boolean> loop =
                    context
                        .getBean(RunningLifespan.class)
                        .call(
                            () ->
                                context
                                    .getBean(ThreadPoolTaskExecutor.class)
                                    .submit(() -> done.await(1, MINUTES)));
                await()
                    .untilAsserted(
                        () ->
                            assertThat(logged.messages())
                                .anyMatch(line -> line.contains("still carries the request")));
                done.countDown();
                assertThat(loop.get()).isTrue();
              }
            });
  }

  @EnableAsync
  static class Elevating {
    @Async
    public CompletableFuture<Boolean> run(CountDownLatch go) throws InterruptedException {
      STATE.set("elevated");
      MDC.put("user", "system");
      return CompletableFuture.completedFuture(go.await(1, MINUTES));
    }
  }

  @Test
  void whatAnAsyncMethodSetsDoesNotReachItsCallersPlainStages() {
    plain
        .withBean(ThreadPoolTaskExecutor.class)
        .withBean(Elevating.class)
        .run(
            context -> {
              CountDownLatch go = new CountDownLatch(1);
              CompletableFuture<String> seen =
                  STATE.callWith(
                      "caller's",
                      () ->
                          CompletableFuture.allOf(context.getBean(Elevating.class).run(go))
                              .thenApply(done -> STATE.get() + " " + MDC.get("user")));
              go.countDown();
              assertThat(seen.get()).isEqualTo("caller's null");
            });
  }

  @Test
  void aTaskThatChangesItsLoginLeavesItsParentsAlone() {
    plain
        .withBean(ThreadPoolTaskExecutor.class)
        .run(
            context -> {
              SecurityContextHolder.getContext()
                  .setAuthentication(new TestingAuthenticationToken("ada", ""));
              Callable<String> login =
                  () -> SecurityContextHolder.getContext().getAuthentication().getName();
              try {
                assertThat(
                        context
                            .getBean(ThreadPoolTaskExecutor.class)
                            .submit(
                                () -> {
                                  String inherited = login.call();
                                  SecurityContextHolder.getContext()
                                      .setAuthentication(
                                          new TestingAuthenticationToken("root", ""));
                                  return inherited;
                                })
                            .get())
                    .isEqualTo("ada");
                assertThat(login.call()).isEqualTo("ada");
              } finally {
                SecurityContextHolder.clearContext();
              }
            });
  }

  @Test
  void aRejectedTaskReleasesItsHold() {
    plain
        .withBean(ThreadPoolTaskExecutor.class)
        .run(
            context -> {
              ThreadPoolTaskExecutor pool = context.getBean(ThreadPoolTaskExecutor.class);
              pool.getThreadPoolExecutor().shutdown();
              context
                  .getBean(RunningLifespan.class)
                  .run(
                      () -> {
                        try (Frame request = Scopes.CURRENT.get().open("request")) {
                          assertThatThrownBy(() -> pool.execute(() -> {}))
                              .isInstanceOf(RejectedExecutionException.class);
                        }
                        assertThat(Scopes.CURRENT.get().live()).isEmpty();
                      });
            });
  }

  @Test
  void theLifespanSurvivesAPauseAndClosesBeforeBeansAreDestroyed() {
    plain
        .withBean(Lifespan.class, () -> lifespan)
        .withBean(AutoCloseable.class, () -> () -> events.add("bean destroyed"))
        .run(
            context -> {
              context.stop();
              context.start();
              assertThat(context.getBean(RunningLifespan.class).call(STATE::get))
                  .isEqualTo("started");
            });
    assertThat(events).containsExactly("lifespan closed", "bean destroyed");
  }

  @Test
  void onePropertyGivesRequestBeansBackToSpring() {
    web.run(
        context ->
            assertThat(context.getBeanFactory().getRegisteredScope("request"))
                .isInstanceOf(RequestBeans.class));
    web.withPropertyValues("ambit.request-scope.enabled=false")
        .run(
            context ->
                assertThat(context.getBeanFactory().getRegisteredScope("request"))
                    .isInstanceOf(RequestScope.class));
  }

  @Test
  void theToolbarIsOffUntilAskedForAndThenRecordsTheDataSource() {
    WebApplicationContextRunner withPool =
        web.withBean(
            HikariDataSource.class,
            () -> {
              HikariDataSource pool = new HikariDataSource();
              pool.setJdbcUrl("jdbc:h2:mem:");
              return pool;
            });
    withPool.run(
        context ->
            assertThat(context.getBean(DataSource.class))
                .isExactlyInstanceOf(HikariDataSource.class));
    withPool
        .withPropertyValues("ambit.toolbar.enabled=true")
        .run(
            context -> {
              try (Recorder recorder = context.getBean(Toolbar.class).recorder()) {
                recorder.call(
                    "job",
                    () -> {
                      try (Connection connection =
                          context.getBean(HikariDataSource.class).getConnection()) {
                        return connection.createStatement().execute("select 42");
                      }
                    });
                assertThat(recorder.history().get(0).stats().get("SQL").toString())
                    .contains("1 query", "select 42");
              }
            });
  }

  @Test
  void aReactiveApplicationGetsTheHandler() {
    new ReactiveWebApplicationContextRunner()
        .withConfiguration(ambit)
        .run(
            context ->
                assertThat(
                        context
                            .getBean(HttpHandlerDecoratorFactory.class)
                            .apply((request, response) -> response.setComplete()))
                    .isInstanceOf(AmbitHttpHandler.class));
  }

  @Test
  void propertiesHaveIdeMetadata() {
    assertThat(Path.of("target/classes/META-INF/spring-configuration-metadata.json"))
        .content()
        .contains(
            "\"ambit.toolbar.enabled\"",
            "Leave it off in production",
            "\"ambit.request-scope.enabled\"");
  }

  @Test
  void aLocaleResolverThatCapturesDoesNotRecurse() {
    plain.run(
        context -> {
          LocaleContextHolder.setLocaleContext(() -> Context.capture().call(() -> Locale.FRANCE));
          try {
            assertThat(ContextFutures.supplyAsync(LocaleContextHolder::getLocale).join())
                .isEqualTo(Locale.FRANCE);
          } finally {
            LocaleContextHolder.resetLocaleContext();
          }
        });
  }

  @Test
  void aRequestBeanOnAThreadWithNoRequestNamesTheRemedy() {
    web.withBean(
            "basket", StringBuilder.class, StringBuilder::new, bean -> bean.setScope("request"))
        .run(
            context ->
                assertThatThrownBy(() -> context.getBean("basket"))
                    .isInstanceOf(ScopeNotActiveException.class)
                    .cause()
                    .hasMessageContainingAll(
                        "'basket'", "works for no request", "holding(executor)"));
  }

  record Worker(Future<String> saw) {}

  @Test
  void aTaskThatALazySingletonStartsKeepsNothingOfTheRequestThatMadeIt() {
    ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
    Callable<String> read = () -> STATE.orElse("nothing");
    plain
        .withBean(ThreadPoolTaskExecutor.class, () -> pool)
        .withBean(
            "lazy",
            Worker.class,
            () -> new Worker(pool.submit(read)),
            bean -> bean.setLazyInit(true))
        .withBean(
            "each",
            Worker.class,
            () -> new Worker(pool.submit(read)),
            bean -> bean.setScope("prototype"))
        .run(
            context ->
                context
                    .getBean(RunningLifespan.class)
                    .call(
                        () -> {
                          STATE.set("alice");
                          assertThat(context.getBean("lazy", Worker.class).saw().get())
                              .isEqualTo("nothing");
                          assertThat(context.getBean("each", Worker.class).saw().get())
                              .isEqualTo("alice");
                          return assertThat(pool.submit(read).get()).isEqualTo("alice");
                        }));
  }

  @Test
  void aDetachedExecutorCarriesNothingAndOneThatIsMissingIsNamed() {
    ApplicationContextRunner runner =
        plain.withPropertyValues("ambit.task-executors.detached=jobs");
    runner
        .withBean("jobs", ThreadPoolTaskExecutor.class)
        .run(
            context ->
                assertThat(
                        STATE.callWith(
                            "alice",
                            () ->
                                context
                                    .getBean(ThreadPoolTaskExecutor.class)
                                    .submit(STATE::isBound)
                                    .get()))
                    .isFalse());
    try (Logged logged = new Logged()) {
      runner.run(context -> assertThat(context).hasNotFailed());
      assertThat(logged.messages()).singleElement().asString().contains("'jobs', which is no bean");
    }
  }

  @Test
  void lazyInitializationLeavesTheBridgesOn() {
    plain
        .withInitializer(
            context ->
                context.addBeanFactoryPostProcessor(
                    new LazyInitializationBeanFactoryPostProcessor()))
        .run(
            context -> {
              try (MDC.MDCCloseable trace = MDC.putCloseable("trace", "7")) {
                assertThat(ContextFutures.supplyAsync(() -> MDC.get("trace")).join())
                    .isEqualTo("7");
              }
            });
  }
}
