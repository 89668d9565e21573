package dev.ambit.spring;

import static dev.ambit.spring.Applications.ID;
import static dev.ambit.spring.Applications.PLAIN;
import static dev.ambit.spring.Applications.login;
import static dev.ambit.spring.Applications.request;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Threads;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.amqp.rabbit.listener.SimpleMessageListenerContainer;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;

/** Work that serves every request gets nothing of the one that happens to start it. */
@SuppressWarnings("FutureReturnValueIgnored")
class SharedWorkTest {
  static final ThreadLocal<Deque<String>> KEYS = ThreadLocal.withInitial(ArrayDeque::new);
  static final ThreadLocal<List<String>> NOTES = new ThreadLocal<>();

  final BlockingQueue<String> seen = new LinkedBlockingQueue<>();

  @Test
  void aRabbitContainersLoopKeepsNothingOfTheRequestThatStartsIt() {
    PLAIN
        .withBean(ThreadPoolTaskExecutor.class)
        .run(
            context -> {
              SimpleMessageListenerContainer container =
                  new SimpleMessageListenerContainer(new CachingConnectionFactory("127.0.0.1", 1)) {
                    @Override
                    protected void redeclareElementsIfNecessary() {
                      seen.add(ID.get());
                      throw new org.springframework.amqp.AmqpIllegalStateException(
                          "There is no broker");
                    }
                  };
              container.setQueueNames("orders");
              container.setMessageListener(message -> {});
              container.setTaskExecutor(context.getBean(ThreadPoolTaskExecutor.class));
              container.setConsumerStartTimeout(100);
              request(
                  context,
                  "a",
                  () -> {
                    container.start();
                    return null;
                  });
              assertThat(seen.poll(20, SECONDS)).isEqualTo("nobody");
              container.stop();
            });
  }

  /** Keeps tasks back, and passes them on as they are. */
  record Batch(Executor pool, List<Runnable> kept) implements Executor {
    @Override
    public void execute(Runnable task) {
      kept.add(task);
    }

    void flush() {
      kept.forEach(pool::execute);
    }
  }

  @Test
  void aTaskThatIsKeptAndSubmittedForAnotherRequestGetsNothingOfThatOne() {
    PLAIN
        .withBean(ThreadPoolTaskExecutor.class)
        .run(
            context -> {
              Batch batch =
                  new Batch(context.getBean(ThreadPoolTaskExecutor.class), new ArrayList<>());
              ID.runWith("a", () -> batch.execute(() -> seen.add(ID.get())));
              ID.runWith("b", batch::flush);
              assertThat(seen.take()).isEqualTo("nobody");
            });
  }

  @Test
  void aListenerOfAGuavaFutureGetsNothingOfTheTaskThatCompletesIt() {
    PLAIN
        .withBean(ExecutorService.class, Executors::newSingleThreadExecutor)
        .run(
            context -> {
              CountDownLatch added = new CountDownLatch(1);
              var shared =
                  ID.callWith(
                      "a",
                      () ->
                          com.google.common.util.concurrent.MoreExecutors.listeningDecorator(
                                  context.getBean(ExecutorService.class))
                              .submit(
                                  () -> {
                                    Threads.pass(added);
                                    seen.add(ID.get());
                                  }));
              ID.runWith("b", () -> shared.addListener(() -> seen.add(ID.get()), Runnable::run));
              added.countDown();
              assertThat(List.of(seen.take(), seen.take())).containsExactly("a", "nobody");
            });
  }

  record Loop(Future<?> running) {}

  @Test
  void norDoesWorkThatARefreshedBeanStarts() {
    ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
    PLAIN
        .withBean(ThreadPoolTaskExecutor.class, () -> pool)
        .withBean(org.springframework.cloud.context.scope.refresh.RefreshScope.class)
        .withBean(
            "loop",
            Loop.class,
            () -> new Loop(pool.submit(() -> seen.add(ID.get()))),
            bean -> bean.setScope("refresh"))
        .withBean(
            "rebound", InitializingBean.class, () -> () -> pool.submit(() -> seen.add(ID.get())))
        .run(
            context -> {
              assertThat(List.of(seen.take(), seen.take())).containsOnly("nobody");
              context
                  .getBean(org.springframework.cloud.context.scope.refresh.RefreshScope.class)
                  .refreshAll();
              request(
                  context,
                  "a",
                  () -> {
                    context.getBean("loop");
                    context
                        .getAutowireCapableBeanFactory()
                        .initializeBean(context.getBean("rebound"), "rebound");
                    return pool.submit(() -> seen.add(ID.get()));
                  });
              assertThat(List.of(seen.take(), seen.take(), seen.take()))
                  .containsExactly("nobody", "nobody", "a");
            });
  }

  @Test
  void eachTaskHasItsOwnCopyOfAListedCollectionUnlessThatIsShared() {
    PLAIN
        .withBean(SimpleAsyncTaskExecutor.class)
        .withPropertyValues(
            "ambit.thread-locals=%1$s#KEYS,%1$s#NOTES:shared".formatted(getClass().getName()))
        .run(
            context -> {
              CyclicBarrier pushed = new CyclicBarrier(2);
              request(
                  context,
                  "a",
                  () -> {
                    KEYS.get().push("main");
                    NOTES.set(new ArrayList<>());
                    List<Future<String>> tops =
                        Stream.of("a", "b")
                            .map(
                                key ->
                                    context
                                        .getBean(SimpleAsyncTaskExecutor.class)
                                        .submit(
                                            () -> {
                                              KEYS.get().push(key);
                                              synchronized (pushed) {
                                                NOTES.get().add(key);
                                              }
                                              pushed.await();
                                              return KEYS.get().toString();
                                            }))
                            .toList();
                    assertThat(tops)
                        .map(Threads::resultOf)
                        .containsExactly("[a, main]", "[b, main]");
                    assertThat(KEYS.get()).containsExactly("main");
                    return assertThat(NOTES.get()).containsExactlyInAnyOrder("a", "b");
                  });
            });
  }

  @Test
  void anInheritedLoginIsNotTakenForOneThatTheExecutorSet() {
    SecurityContextHolder.setStrategyName(SecurityContextHolder.MODE_INHERITABLETHREADLOCAL);
    ExecutorService threads = Executors.newSingleThreadExecutor();
    try {
      PLAIN
          .withBean(Executor.class, () -> task -> threads.execute(task))
          .run(
              context -> {
                for (String user : List.of("a", "b", "c")) {
                  request(
                      context,
                      user,
                      () -> {
                        SecurityContextHolder.getContext()
                            .setAuthentication(new TestingAuthenticationToken(user, ""));
                        context.getBean(Executor.class).execute(() -> seen.add(login()));
                        return null;
                      });
                  assertThat(seen.take()).isEqualTo(user);
                }
              });
    } finally {
      threads.shutdown();
      SecurityContextHolder.setStrategyName(SecurityContextHolder.MODE_THREADLOCAL);
    }
  }
}
