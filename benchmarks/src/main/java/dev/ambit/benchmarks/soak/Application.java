package dev.ambit.benchmarks.soak;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.lazy.Isolated;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.scope.ScopeException;
import dev.ambit.scope.Scopes;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.testing.Web;
import dev.ambit.testing.Workers;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The application under the soak. Each of its threads checks what it sees against what it should.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class Application implements ServletContainerInitializer {
  private static final ContextVar<String> TENANT = ContextVar.withDefault("tenant", "");
  private static final int WORKERS = 4;

  private final LongAdder wrong = new LongAdder();
  private final LongAdder missing = new LongAdder();
  private final LongAdder made = new LongAdder();
  private final LongAdder closed = new LongAdder();
  private final LongAdder closedTwice = new LongAdder();
  private final LongAdder rejected = new LongAdder();

  private final Scopes scopes = Scopes.create();
  private final ExecutorService workers = Executors.newFixedThreadPool(WORKERS);
  private final ExecutorService pool;
  private final Executor cramped =
      scopes.holding(new ThreadPoolExecutor(1, 1, 0, SECONDS, new ArrayBlockingQueue<>(1)));

  Application(boolean agent) {
    pool = agent ? workers : ContextExecutors.wrap(workers);
  }

  private final class Component implements AutoCloseable {
    final String owner = TENANT.get();
    final AtomicBoolean open = new AtomicBoolean(true);

    Component() {
      made.increment();
    }

    @Override
    public void close() {
      (open.getAndSet(false) ? closed : closedTwice).increment();
      compare(owner, TENANT.get());
    }
  }

  void compare(String expected, String seen) {
    if (!seen.equals(expected)) {
      (seen.isEmpty() ? missing : wrong).increment();
    }
  }

  /** Checks the variable and the component, and returns the tenant that this thread sees. */
  private String look(String expected) {
    compare(expected, TENANT.get());
    try {
      Component component = scopes.get("request", Component.class, Component::new);
      compare(expected, component.open.get() ? component.owner : "closed");
    } catch (ScopeException lost) {
      missing.increment();
    }
    return TENANT.get();
  }

  @Override
  public void onStartup(Set<Class<?>> classes, ServletContext app) {
    AmbitListener.install(
        app, Lifespan.builder().bind(Scopes.CURRENT, scopes).gracePeriod(Duration.ZERO).build());
    Web.filter(
        app,
        "/*",
        (request, response, chain) -> {
          compare("", TENANT.get());
          String tenant = ((HttpServletRequest) request).getQueryString();
          try (Frame frame = TENANT.bind(tenant)) {
            look(tenant);
            TENANT.runWith("an inner value", () -> compare("an inner value", TENANT.get()));
            chain.doFilter(request, response);
          }
        });
    route(
        app,
        "/pool",
        (tenant, request, response) ->
            response.getWriter().print(pool.submit(() -> look(tenant)).get()));
    route(
        app,
        "/async",
        (tenant, request, response) -> {
          AsyncContext async = request.startAsync();
          pool.execute(() -> async.dispatch("/answer?" + look(tenant)));
        });
    route(
        app,
        "/stream",
        (tenant, request, response) -> {
          try (Stream<Integer> places =
              Isolated.stream(
                  IntStream.range(0, tenant.length()).boxed().peek(place -> look(tenant)))) {
            PrintWriter out = response.getWriter();
            Context.empty().run(() -> places.forEach(place -> out.print(tenant.charAt(place))));
          }
        });
    route(
        app,
        "/held",
        (tenant, request, response) -> {
          for (int task = 0; task < 3; task++) {
            try {
              cramped.execute(() -> look(tenant));
            } catch (RejectedExecutionException full) {
              rejected.increment();
            }
          }
          response.getWriter().print(look(tenant));
        });
    route(
        app,
        "/endless",
        (tenant, request, response) -> {
          try (Stream<String> chunks =
              Isolated.stream(Stream.generate(() -> look(tenant).repeat(2000)))) {
            for (Iterator<String> each = chunks.iterator(); each.hasNext(); ) {
              response.getOutputStream().print(each.next());
            }
          }
        });
    route(app, "/timeout", (tenant, request, response) -> request.startAsync().setTimeout(1));
    route(
        app,
        "/fails",
        (tenant, request, response) -> {
          throw new ArithmeticException();
        });
    route(app, "/answer", (tenant, request, response) -> response.getWriter().print(look(tenant)));
    Web.route(app, "/error", (request, response) -> response.getWriter().print(look(TENANT.get())));
  }

  private interface Route {
    void handle(String tenant, HttpServletRequest request, HttpServletResponse response)
        throws Exception;
  }

  private static void route(ServletContext app, String path, Route route) {
    Web.route(
        app,
        path,
        (request, response) -> route.handle(request.getQueryString(), request, response));
  }

  String summary() {
    return made + " components, " + rejected + " tasks rejected";
  }

  Map<String, Long> faults(List<Context> onServerThreads) {
    Map<String, Long> faults = new LinkedHashMap<>();
    faults.put("wrong values", wrong.sum());
    faults.put("missing values", missing.sum());
    faults.put("components not closed", made.sum() - closed.sum());
    faults.put("components closed twice", closedTwice.sum());
    faults.put("scopes left alive", (long) scopes.liveCount());
    faults.put(
        "threads left with a context",
        Stream.concat(
                onServerThreads.stream(),
                Workers.onEach(workers, WORKERS, Context::capture).stream())
            .filter(context -> !context.asMap().isEmpty())
            .count());
    return faults;
  }
}
