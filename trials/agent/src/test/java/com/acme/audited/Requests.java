package com.acme.audited;

import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.AdmittedRequest;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A server with one thread, whose requests are admitted by hand. */
final class Requests {
  static final String SECRET = "tenant-";
  private static final RunningLifespan RUNNING =
      Lifespan.builder().bind(LookAlikes.SETTING, "the same for all").build().start();
  private static final ExecutorService SERVER = Executors.newSingleThreadExecutor();

  interface Handler {
    void handle() throws Exception;
  }

  private Requests() {}

  /** Serves a request to its end. */
  static void serve(String caller, Handler handler) throws Exception {
    SERVER
        .submit(
            () -> {
              AdmittedRequest request =
                  AdmittedRequest.tryAdmit(RUNNING, "GET /" + caller).orElseThrow();
              try {
                return request
                    .context()
                    .call(
                        () -> {
                          handler.handle();
                          return caller;
                        });
              } finally {
                request.end(request.context());
              }
            })
        .get();
  }

  /** Serves a request that has a tenant, and clears that properly. */
  static void serveAs(String caller, ThreadLocal<String> tenant, Handler handler) throws Exception {
    serve(
        caller,
        () -> {
          tenant.set(SECRET + caller);
          try {
            handler.handle();
          } finally {
            tenant.remove();
          }
        });
  }

  /** Returns a pool whose thread no request has made. */
  static ExecutorService pool() {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
    pool.prestartAllCoreThreads();
    return pool;
  }

  /** Notes what a read found, so that runs with and without the audit can be compared. */
  static void saw(Object value) {
    System.out.println(
        "SAW " + (value instanceof String || value instanceof Number ? value : value != null));
  }

  /** Runs each case of a class, in order of name, with the case's name printed first. */
  static void runCases(Class<?> type) throws Exception {
    for (Method each :
        Stream.of(type.getDeclaredMethods())
            .filter(method -> method.getName().matches("(leaked|lost|ended|sound)\\w+"))
            .sorted(Comparator.comparing(Method::getName))
            .toList()) {
      System.out.println("CASE " + each.getName());
      each.invoke(null);
    }
  }

  public static void main(String[] arguments) {
    try {
      runCases(LookAlikes.class);
      runCases(Faults.class);
    } catch (Exception e) {
      e.printStackTrace();
      System.exit(1);
    }
    System.exit(0);
  }
}
