package dev.ambit.spring;

import static dev.ambit.spring.Applications.ID;
import static dev.ambit.spring.Applications.PLAIN;
import static dev.ambit.spring.Applications.WEB;
import static dev.ambit.spring.Applications.request;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.Operation;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.hosts.actuator.CoverageEndpoint;
import dev.ambit.testing.Logged;
import dev.ambit.toolbar.Recorder;
import io.micrometer.context.ContextRegistry;
import jakarta.servlet.Filter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.SubmissionPublisher;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.core.context.SecurityContextImpl;

@SuppressWarnings("FutureReturnValueIgnored")
class StartUpTest {
  static final ThreadLocal<String> CONNECTION = new ThreadLocal<>();

  @Test
  void anEnvironmentVariableThatIsNamedAsAGroupOfPropertiesIsIgnored() {
    PLAIN
        .withInitializer(
            context ->
                context
                    .getEnvironment()
                    .getPropertySources()
                    .addFirst(
                        new SystemEnvironmentPropertySource(
                            "more-systemEnvironment",
                            Map.of(
                                "AMBIT",
                                "/opt/ambit",
                                "AMBIT_TOOLBAR",
                                "1",
                                "AMBIT_TASKEXECUTORS",
                                "x",
                                "AMBIT_BRIDGES_MDC",
                                "false"))))
        .run(
            context ->
                assertThat(AmbitProperties.of(context.getEnvironment()).bridges().mdc()).isFalse());
  }

  @Test
  void aMemberThatHasBeenRenamedIsNamedOnceAndLeftAlone() {
    try (Logged logged = new Logged()) {
      for (int i = 0; i < 2; i++) {
        PrivateMember renamed =
            PrivateMember.field(
                ThreadPoolTaskExecutor.class, "renamed", TaskDecorator.class, "something is lost");
        renamed.set(new ThreadPoolTaskExecutor(), null);
        assertThat(renamed.get(new ThreadPoolTaskExecutor())).isNull();
      }
      assertThat(logged.messages())
          .singleElement()
          .asString()
          .contains("Ambit", "'renamed'", "ThreadPoolTaskExecutor", "something is lost");
    }
  }

  /** Its post-processor needs the executor and the data source, as Shiro's does. */
  static class Early {
    @Bean
    static ExecutorService pool() {
      return Executors.newSingleThreadExecutor();
    }

    @Bean
    static DataSource database() {
      org.h2.jdbcx.JdbcDataSource database = new org.h2.jdbcx.JdbcDataSource();
      database.setURL("jdbc:h2:mem:");
      return database;
    }

    @Bean
    static BeanPostProcessor filters(ExecutorService pool, DataSource database) {
      return new BeanPostProcessor() {};
    }
  }

  @Test
  void beansThatAPostProcessorNeedsAreCovered() {
    WEB.withUserConfiguration(Early.class)
        .withPropertyValues("ambit.toolbar.enabled=true")
        .run(
            context -> {
              try (Recorder recorder = context.getBean(Recorder.class)) {
                recorder.call(
                    "job",
                    () ->
                        context
                            .getBean(ExecutorService.class)
                            .submit(
                                () -> {
                                  try (java.sql.Connection connection =
                                      context.getBean(DataSource.class).getConnection()) {
                                    return connection.createStatement().execute("select 42");
                                  }
                                })
                            .get());
                assertThat(recorder.history().get(0).stats().get("SQL").toString())
                    .contains("1 query");
              }
            });
  }

  @Test
  void ambitsFiltersComeBeforeOneWithTheHighestPrecedence() {
    FilterRegistrationBean<Filter> first =
        new FilterRegistrationBean<>((request, response, chain) -> {});
    first.setOrder(Ordered.HIGHEST_PRECEDENCE);
    WEB.withBean("first", FilterRegistrationBean.class, () -> first)
        .run(
            context ->
                assertThat(
                        new org.springframework.boot.web.servlet.ServletContextInitializerBeans(
                            context.getBeanFactory()))
                    .first()
                    .isSameAs(context.getBean("ambitInitializer")));
  }

  @Test
  void oneThatIsMadeEarlierStillIsNamed() {
    try (Logged logged = new Logged()) {
      PLAIN
          .withInitializer(
              context ->
                  context.getBeanFactory().registerSingleton("given", (Executor) Runnable::run))
          .run(context -> assertThat(context).hasNotFailed());
      assertThat(logged.messages()).singleElement().asString().contains("'given'", "@Bean");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBeanCanWaitForAPeriodicTasksFirstRun(boolean withState) {
    CompletableFuture<String> first = new CompletableFuture<>();
    (withState
            ? PLAIN.withBean(Lifespan.class, () -> Lifespan.builder().bind(ID, "state").build())
            : PLAIN)
        .withBean(ScheduledExecutorService.class, () -> Executors.newScheduledThreadPool(1))
        .withInitializer(
            context ->
                ((org.springframework.context.support.GenericApplicationContext) context)
                    .registerBean(
                        "keys",
                        String.class,
                        () -> {
                          context
                              .getBean(ScheduledExecutorService.class)
                              .scheduleAtFixedRate(() -> first.complete(ID.get()), 0, 1, SECONDS);
                          return first.orTimeout(20, SECONDS).join();
                        }))
        .run(
            context ->
                assertThat(context.getBean("keys")).isEqualTo(withState ? "state" : "nobody"));
  }

  @Test
  void eachOfTwoApplicationsHasItsOwnBridges() {
    ApplicationContextRunner withPool = PLAIN.withBean(ThreadPoolTaskExecutor.class);
    withPool.run(
        on ->
            withPool
                .withPropertyValues("ambit.bridges.mdc=false")
                .run(
                    off -> {
                      for (BeanFactory each : List.<BeanFactory>of(on, off)) {
                        Operation<String, Exception> hop =
                            () -> {
                              try (MDC.MDCCloseable logged = MDC.putCloseable("order", "7")) {
                                return each.getBean(ThreadPoolTaskExecutor.class)
                                    .submit(() -> MDC.get("order"))
                                    .get();
                              }
                            };
                        assertThat(Arrays.asList(hop.call(), request(each, "a", hop)))
                            .containsOnly(each == on ? "7" : null);
                      }
                    }));
  }

  @Test
  void aParentsLifespanStartsOnceAndOutlivesItsChild() {
    List<String> events = new ArrayList<>();
    PLAIN
        .withBean(
            "parents",
            Lifespan.class,
            () ->
                Lifespan.builder()
                    .open(
                        ID,
                        () -> {
                          events.add("opened");
                          return "parent's";
                        },
                        state -> events.add("closed"))
                    .build())
        .run(
            parent -> {
              PLAIN
                  .withParent(parent)
                  .withBean(
                      "childs",
                      Lifespan.class,
                      () ->
                          Lifespan.builder()
                              .onStop(() -> events.add("child stopped in the " + ID.get()))
                              .build())
                  .run(
                      child ->
                          assertThat(child.getBean(RunningLifespan.class).call(ID::get))
                              .isEqualTo("parent's"));
              assertThat(parent.getBean(RunningLifespan.class).call(ID::get)).isEqualTo("parent's");
            });
    assertThat(events).containsExactly("opened", "child stopped in the parent's", "closed");
  }

  @Test
  void aStrategyBeansLoginTravels() {
    SecurityContextHolderStrategy own =
        new SecurityContextHolderStrategy() {
          @SuppressWarnings("ThreadLocalUsage")
          private final ThreadLocal<SecurityContext> held =
              ThreadLocal.withInitial(SecurityContextImpl::new);

          @Override
          public SecurityContext getContext() {
            return held.get();
          }

          @Override
          public void setContext(SecurityContext context) {
            held.set(context);
          }

          @Override
          public void clearContext() {
            held.remove();
          }

          @Override
          public SecurityContext createEmptyContext() {
            return new SecurityContextImpl();
          }
        };
    PLAIN
        .withBean(SecurityContextHolderStrategy.class, () -> own)
        .withBean(ThreadPoolTaskExecutor.class)
        .run(
            context -> {
              Callable<Authentication> hop =
                  () ->
                      context
                          .getBean(ThreadPoolTaskExecutor.class)
                          .submit(() -> own.getContext().getAuthentication())
                          .get();
              assertThat(
                      request(
                          context,
                          "a",
                          () -> {
                            own.getContext()
                                .setAuthentication(new TestingAuthenticationToken("ada", ""));
                            return hop.call().getName();
                          }))
                  .isEqualTo("ada");
              assertThat(request(context, "b", hop::call)).isNull();
            });
  }

  @Test
  void anAccessorCanBeLeftOut() {
    ContextRegistry.getInstance().registerThreadLocalAccessor("connection", CONNECTION);
    CONNECTION.set("open");
    try {
      PLAIN
          .withPropertyValues("ambit.bridges.excluded-accessors=connection")
          .run(context -> assertThat(BridgedStateTest.inATask(CONNECTION::get)).isNull());
    } finally {
      CONNECTION.remove();
      ContextRegistry.getInstance().removeThreadLocalAccessor("connection");
    }
  }

  @Test
  void theEndpointSaysWhatWasDoneWithEachExecutorAndTaskAndWhy() {
    PLAIN
        .withBean("pool", ThreadPoolTaskExecutor.class)
        .withBean("own", Executor.class, () -> Runnable::run)
        .withPropertyValues("ambit.task-executors.excluded=own")
        .run(
            context -> {
              ThreadPoolTaskExecutor pool = context.getBean(ThreadPoolTaskExecutor.class);
              pool.submit(() -> {});
              try (SubmissionPublisher<String> publisher = new SubmissionPublisher<>(pool, 4)) {
                publisher.consume(element -> {});
              }
              Map<String, Map<String, String>> listed =
                  context.getBean(CoverageEndpoint.class).list();
              assertThat(listed.get("executor").get("pool")).startsWith("is covered");
              assertThat(listed.get("executor").get("own")).contains("excluded lists it");
              assertThat(listed.get("task").get(getClass().getName() + " on pool"))
                  .contains("the application's code");
              assertThat(
                      listed
                          .get("task")
                          .get("java.util.concurrent.SubmissionPublisher$ConsumerTask on pool"))
                  .contains("may serve any request");
            });
  }
}
