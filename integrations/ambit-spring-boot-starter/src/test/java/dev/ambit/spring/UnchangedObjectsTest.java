package dev.ambit.spring;

import static dev.ambit.spring.Applications.ID;
import static dev.ambit.spring.Applications.PLAIN;
import static dev.ambit.spring.Applications.WEB;
import static dev.ambit.spring.Applications.request;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.testing.Logged;
import dev.ambit.testing.Threads;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;
import org.slf4j.MDC;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.CustomScopeConfigurer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.SimpleThreadScope;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** The application's objects behave as they do without Ambit. */
@SuppressWarnings({"FutureReturnValueIgnored", "CollectionUndefinedEquality"})
class UnchangedObjectsTest {
  final CountDownLatch gate = new CountDownLatch(1);
  final BlockingQueue<String> seen = new LinkedBlockingQueue<>();

  @ParameterizedTest
  @ValueSource(strings = {"jdk", "spring", "scheduled"})
  void aPoolsQueueShowsTheCallersOwnTasksAndFutures(String kind) {
    Executor own =
        kind.equals("spring")
            ? new ThreadPoolTaskExecutor()
            : kind.equals("jdk")
                ? Executors.newFixedThreadPool(1)
                : Executors.newScheduledThreadPool(1);
    PLAIN
        .withBean("pool", Executor.class, () -> own)
        .run(
            context -> {
              ThreadPoolExecutor pool =
                  own instanceof ThreadPoolTaskExecutor springs
                      ? springs.getThreadPoolExecutor()
                      : context.getBean(ThreadPoolExecutor.class);
              CountDownLatch busy = new CountDownLatch(1);
              pool.execute(
                  () -> {
                    busy.countDown();
                    Threads.pass(gate);
                  });
              Threads.pass(busy);
              Runnable task = () -> seen.add("ran");
              FutureTask<Integer> future = new FutureTask<>(task, 1);
              request(
                  context,
                  "a",
                  () -> {
                    Future<?> removed = pool.submit(task);
                    Future<?> purged = pool.submit(task);
                    assertThat(pool.getQueue().contains(removed) && pool.remove((Runnable) removed))
                        .isTrue();
                    removed.cancel(false);
                    purged.cancel(false);
                    if (!kind.equals("scheduled")) {
                      pool.execute(task);
                      pool.execute(future);
                      assertThat(pool.getQueue().toArray()).containsExactly(purged, task, future);
                      assertThat(pool.getQueue().remove(task)).isTrue();
                      future.cancel(false);
                    }
                    pool.purge();
                    return null;
                  });
              assertThat(pool.getQueue()).isEmpty();
              assertThat(context.getBean(RunningLifespan.class).inFlight()).isZero();
              gate.countDown();
            });
  }

  @EnableAsync
  static class Slow {
    @Async
    public CompletableFuture<String> note(Runnable work) {
      work.run();
      return CompletableFuture.completedFuture(ID.get());
    }
  }

  @Test
  void anAsyncCallThatTimesOutInTheQueueDoesNotRun() {
    PLAIN
        .withBean(ThreadPoolTaskExecutor.class)
        .withBean(Slow.class)
        .run(
            context -> {
              Slow slow = context.getBean(Slow.class);
              slow.note(() -> Threads.pass(gate));
              assertThat(
                      slow.note(() -> seen.add("ran"))
                          .completeOnTimeout("late", 1, MILLISECONDS)
                          .get())
                  .isEqualTo("late");
              context
                  .getBean(ThreadPoolTaskExecutor.class)
                  .submitCompletable(() -> seen.add("ran"))
                  .complete(true);
              gate.countDown();
              slow.note(() -> {}).get();
              assertThat(seen).isEmpty();
            });
  }

  static class Counted implements Runnable {
    private int runs;

    @Override
    public void run() {
      runs++;
    }
  }

  /** Keeps notes of its own, drops a task that is queued already, and reads a task's field. */
  class Auditing extends ThreadPoolExecutor {
    final Map<String, String> notes = new ConcurrentHashMap<>();

    Auditing() {
      super(
          1,
          1,
          0,
          MILLISECONDS,
          new LinkedBlockingQueue<>(),
          worker ->
              new Thread(
                  () -> {
                    MDC.put("pool", "audit");
                    worker.run();
                  }));
    }

    @Override
    public void execute(Runnable task) {
      if (!getQueue().contains(task)) {
        super.execute(task);
      }
    }

    @Override
    protected void afterExecute(Runnable task, Throwable failure) {
      if (task instanceof Counted counted) {
        seen.add("runs " + counted.runs);
      }
    }
  }

  @Test
  void aPoolsOwnCodeWorksOnItsTasks() {
    PLAIN
        .withBean(Auditing.class, Auditing::new)
        .run(
            context -> {
              Auditing pool = context.getBean(Auditing.class);
              Runnable look = () -> seen.add(ID.get() + " " + MDC.get("pool"));
              pool.execute(() -> Threads.pass(gate));
              ID.runWith("a", () -> List.of(look, look, new Counted()).forEach(pool::execute));
              gate.countDown();
              assertThat(List.of(seen.take(), seen.take())).containsExactly("a audit", "runs 1");
            });
  }

  @Test
  void aPoolThatIsInitialisedAgainStillCarries() {
    PLAIN
        .withBean(ThreadPoolTaskExecutor.class)
        .run(
            context -> {
              ThreadPoolTaskExecutor pool = context.getBean(ThreadPoolTaskExecutor.class);
              pool.shutdown();
              pool.initialize();
              for (String id : List.of("a", "b")) {
                assertThat(ID.callWith(id, () -> pool.submit(ID::get)).get()).isEqualTo(id);
              }
            });
  }

  record Job(int rank, Runnable work) implements Runnable {
    @Override
    public void run() {
      work.run();
    }
  }

  static class Ranking implements Executor {
    @Override
    public void execute(Runnable task) {
      new Thread(task, "rank " + ((Job) task).rank()).start();
    }
  }

  @Test
  void anExecutorThatCastsToARecordIsGivenItAndThatIsSaidOnce() {
    try (Logged logged = new Logged()) {
      PLAIN
          .withBean(Ranking.class)
          .run(
              context -> {
                for (int rank : List.of(1, 2)) {
                  context
                      .getBean(Ranking.class)
                      .execute(new Job(rank, () -> seen.add(Thread.currentThread().getName())));
                  assertThat(seen.take()).isEqualTo("rank " + rank);
                }
              });
      assertThat(logged.messages())
          .singleElement()
          .asString()
          .contains("UnchangedObjectsTest$Job", "not final");
    }
  }

  @Nested
  @SpringJUnitConfig(classes = {WithSpies.Pools.class, Slow.class, AmbitAutoConfiguration.class})
  @org.springframework.test.annotation.DirtiesContext
  class WithSpies {
    static class Pools {
      @Bean
      ThreadPoolTaskExecutor taskExecutor() {
        return new ThreadPoolTaskExecutor();
      }

      @Bean
      ExecutorService jdks() {
        return Executors.newFixedThreadPool(1);
      }
    }

    @MockitoSpyBean ThreadPoolTaskExecutor taskExecutor;
    @MockitoSpyBean ExecutorService jdks;
    @Autowired Slow slow;

    @Test
    void theyCanBeVerified() throws Exception {
      Runnable task = () -> seen.add(ID.get());
      ID.runWith("a", () -> taskExecutor.execute(task));
      assertThat(seen.take()).isEqualTo("a");
      assertThat(ID.callWith("a", () -> slow.note(() -> {})).get()).isEqualTo("a");
      jdks.execute(task);
      Mockito.verify(taskExecutor).execute(task);
      Mockito.verify(taskExecutor).submitCompletable(Mockito.<Callable<?>>any());
      Mockito.verify(jdks).execute(task);
    }
  }

  @Test
  void aScopeOfTheApplicationsOwnStays() {
    SimpleThreadScope own = new SimpleThreadScope();
    CustomScopeConfigurer scopes = new CustomScopeConfigurer();
    scopes.addScope("request", own);
    WEB.withBean(CustomScopeConfigurer.class, () -> scopes)
        .run(
            context ->
                assertThat(context.getBeanFactory().getRegisteredScope("request")).isSameAs(own));
  }

  @Test
  void aJobsOwnAttributesHaveTheirOwnBeansAndABeanCanBeRemoved() {
    WEB.withBean(
            "basket", StringBuilder.class, StringBuilder::new, bean -> bean.setScope("request"))
        .withBean(ThreadPoolTaskExecutor.class)
        .run(
            context ->
                request(
                    context,
                    "job",
                    () -> {
                      Callable<String> read = () -> context.getBean("basket").toString();
                      context.getBean(StringBuilder.class).append("job");
                      for (String customer : List.of("a", "b")) {
                        RequestContextHolder.setRequestAttributes(
                            new ServletRequestAttributes(new MockHttpServletRequest()));
                        context.getBean(StringBuilder.class).append(customer);
                        assertThat(
                                List.of(
                                    read.call(),
                                    context
                                        .getBean(ThreadPoolTaskExecutor.class)
                                        .submit(read)
                                        .get()))
                            .containsOnly(customer);
                        RequestContextHolder.resetRequestAttributes();
                      }
                      assertThat(read.call()).isEqualTo("job");
                      context.getBeanFactory().destroyScopedBean("basket");
                      assertThat(read.call()).isEmpty();
                      return null;
                    }));
  }
}
