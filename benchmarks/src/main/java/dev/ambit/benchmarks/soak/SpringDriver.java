package dev.ambit.benchmarks.soak;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ambit.benchmarks.Heap;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.Scopes;
import dev.ambit.testing.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.LongStream;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** The soak through the starter. It takes the number of requests, messages and jobs in all. */
public final class SpringDriver {
  private static final int PHASES = 4;
  private static final long HEAP_DRIFT = 2 << 20;

  private SpringDriver() {}

  public static void main(String[] args) throws InterruptedException {
    ConfigurableApplicationContext spring =
        SpringApplication.run(
            SpringApplicationUnderSoak.class,
            "--server.port=0",
            "--server.address=127.0.0.1",
            "--logging.level.root=off",
            "--logging.level.dev.ambit=warn",
            "--spring.main.banner-mode=off",
            "--spring.jpa.open-in-view=false",
            "--spring.jms.listener.session.transacted=false",
            "--spring.activemq.broker-url=vm://soak?broker.persistent=false&broker.useJmx=false");
    SpringApplicationUnderSoak application = spring.getBean(SpringApplicationUnderSoak.class);
    RunningLifespan lifespan = spring.getBean(RunningLifespan.class);
    String address =
        "http://127.0.0.1:" + spring.getEnvironment().getProperty("local.server.port") + "/?";
    AtomicInteger sent = new AtomicInteger();
    List<Long> heaps = new ArrayList<>();
    for (int phase = 1; phase <= PHASES; phase++) {
      long until = Long.parseLong(args[0]) * phase / PHASES;
      application.jobsOn = true;
      Threads.race(
          16,
          client -> {
            while (2L * sent.get() + application.done.getOrDefault("jobs", new LongAdder()).sum()
                < until) {
              send(application, address, sent.incrementAndGet());
            }
            return client;
          });
      application.jobsOn = false;
      application.room.acquire(256);
      application.room.release(256);
      Thread.sleep(500);
      heaps.add(Heap.used());
    }
    // The idle job is in flight for a moment each millisecond, so the least of several counts is
    // taken.
    long left =
        LongStream.range(0, 1000)
            .map(
                i ->
                    lifespan.inFlight()
                        + lifespan.state().call(() -> Scopes.CURRENT.get().liveCount()))
            .min()
            .orElseThrow();
    System.out.println(
        "  "
            + application.done
            + "\n  "
            + application.faults
            + ", "
            + left
            + " left in flight or alive\n  live heap after each quarter, in KB: "
            + heaps.stream().map(bytes -> bytes / 1024).toList());
    System.exit(
        left == 0
                && application.faults.values().stream().allMatch(count -> count.sum() == 0)
                && heaps.get(PHASES - 1) - heaps.get(0) < HEAP_DRIFT
            ? 0
            : 1);
  }

  private static void send(SpringApplicationUnderSoak application, String address, int number)
      throws IOException, InterruptedException {
    if (!application.room.tryAcquire(1, TimeUnit.MINUTES)) {
      throw new IllegalStateException("Tasks or messages have stopped");
    }
    String tenant = number % 7 == 0 ? "nobody" : "t" + number;
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(address + tenant).toURL().openConnection();
    if (!tenant.equals("nobody")) {
      connection.setRequestProperty("baggage", "tenant=" + tenant);
    }
    boolean answered = connection.getResponseCode() < 400;
    try (InputStream body = answered ? connection.getInputStream() : connection.getErrorStream()) {
      String text = new String(body.readAllBytes(), UTF_8);
      application.compare(
          tenant.endsWith("00") ? "an error" : tenant, answered ? text : "an error");
    }
  }
}
