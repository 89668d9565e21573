package dev.ambit.benchmarks.soak;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ambit.Context;
import dev.ambit.benchmarks.Heap;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.testing.Server;
import dev.ambit.testing.ServletContainer;
import dev.ambit.testing.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;

/** Sends the requests from 64 clients on loopback, and prints the counts. */
public final class Driver {
  private static final int CLIENTS = 64;
  private static final int THREADS = 16;
  private static final int PHASES = 4;
  private static final long HEAP_DRIFT = 2 << 20;

  private final Application application;
  private final Server server;
  private final AtomicInteger sent = new AtomicInteger();
  private final LongAdder unanswered = new LongAdder();

  private Driver(boolean agent) {
    application = new Application(agent);
    server = ServletContainer.TOMCAT.start(new Server.Settings().threads(THREADS), application);
  }

  public static void main(String[] args) {
    System.out.println(args[1].equals("AGENT") ? "With the agent" : "With wrappers");
    System.exit(new Driver(args[1].equals("AGENT")).run(Integer.parseInt(args[0])) ? 0 : 1);
  }

  private boolean run(int requests) {
    RunningLifespan running = AmbitListener.running(server.servletContext());
    List<Long> heaps = new ArrayList<>();
    for (int phase = 1; phase <= PHASES; phase++) {
      int until = (int) ((long) requests * phase / PHASES);
      Threads.race(
          CLIENTS,
          client -> {
            for (int number = take(until); number < until; number = take(until)) {
              send(number);
            }
            return client;
          });
      // What is still in flight after this is counted below.
      for (int wait = 0; wait < 100 && running.inFlight() > 0; wait++) {
        LockSupport.parkNanos(100_000_000);
      }
      heaps.add(Heap.used());
    }
    Map<String, Long> faults = application.faults(server.onEveryThread(Context::capture));
    faults.put("requests left in flight", running.inFlight());
    faults.put("requests not answered", unanswered.sum());
    System.out.println("  " + requests + " requests, " + application.summary());
    faults.forEach((what, count) -> System.out.println("  " + count + " " + what));
    System.out.println(
        "  live heap after each quarter, in KB: "
            + heaps.stream().map(bytes -> bytes / 1024).toList());
    server.close();
    return faults.values().stream().allMatch(count -> count == 0)
        && heaps.get(PHASES - 1) - heaps.get(0) < HEAP_DRIFT;
  }

  private int take(int until) {
    return sent.getAndUpdate(number -> Math.min(until, number + 1));
  }

  private void send(int number) {
    String tenant = "t" + number;
    int kind = number % 1000;
    // The rare kinds are slow, or cost a connection each.
    String path =
        kind == 0
            ? "/timeout"
            : kind < 3
                ? "/endless"
                : kind < 13
                    ? "/fails"
                    : List.of("/pool", "/async", "/stream", "/held").get(kind % 4);
    try {
      if (path.equals("/endless")) {
        server.getAndHangUp(path + "?" + tenant);
        return;
      }
      HttpURLConnection connection =
          (HttpURLConnection) server.uri(path + "?" + tenant).toURL().openConnection();
      connection.setReadTimeout(60_000);
      try (InputStream body =
          connection.getResponseCode() < 400
              ? connection.getInputStream()
              : connection.getErrorStream()) {
        application.compare(tenant, body == null ? "" : new String(body.readAllBytes(), UTF_8));
      }
    } catch (IOException e) {
      unanswered.increment();
    }
  }
}
