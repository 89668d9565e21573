package dev.ambit.trial.app;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.ambit.Context;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;
import reactor.core.publisher.Mono;

/** Controllers whose results come later. */
@RestController
@SuppressWarnings("FutureReturnValueIgnored")
class Results implements WebMvcConfigurer {
  private final Probes probes;

  Results(Probes probes) {
    this.probes = probes;
  }

  private static void elsewhere(Runnable work) {
    Context.empty().run(() -> CompletableFuture.delayedExecutor(20, MILLISECONDS).execute(work));
  }

  @GetMapping("/result/callable")
  Callable<String> callable() {
    return Executors.callable(probes.get(), "done");
  }

  @GetMapping("/result/task")
  WebAsyncTask<String> task() {
    return new WebAsyncTask<>(30_000L, new SimpleAsyncTaskExecutor(), callable());
  }

  @GetMapping("/result/stream")
  StreamingResponseBody stream() {
    Runnable probe = probes.get();
    return out -> probe.run();
  }

  @GetMapping("/result/mono")
  Mono<Long> mono() {
    Runnable probe = probes.get();
    return Mono.delay(Duration.ofMillis(5)).doOnNext(tick -> probe.run());
  }

  @GetMapping("/result/emitter")
  SseEmitter emitter() {
    SseEmitter emitter = new SseEmitter();
    emitter.onCompletion(probes.get());
    elsewhere(emitter::complete);
    return emitter;
  }

  @GetMapping("/result/dispatch")
  DeferredResult<String> dispatch(HttpServletRequest request) {
    request.setAttribute("onAsyncDispatch", probes.get());
    DeferredResult<String> result = new DeferredResult<>();
    elsewhere(() -> result.setResult("done"));
    return result;
  }

  /** Its error page must find the request's own bean, still open. */
  @GetMapping("/result/timeout")
  DeferredResult<String> timeout(HttpServletRequest request) {
    Round round = Round.current;
    String caller = Seen.TENANT.orElse(Seen.NOBODY);
    request.setAttribute(
        "onErrorDispatch",
        (Runnable)
            () -> {
              round.verdict.expect(caller, "variable", Seen.TENANT.orElse(Seen.NOBODY));
              round.verdict.expect(
                  caller,
                  "bean",
                  Objects.requireNonNullElse(Seen.orNull(probes.basket()::owner), Seen.NOBODY));
              round.probed.release();
            });
    return new DeferredResult<>(50L);
  }

  @GetMapping("/result/throw")
  void startsAndThrows(HttpServletRequest request) {
    request.startAsync();
    probes.get().run();
    throw new IllegalStateException("on purpose");
  }

  @GetMapping("/open")
  SseEmitter open() throws IOException {
    SseEmitter emitter = new SseEmitter(0L);
    emitter.send("hello");
    return emitter;
  }

  @Override
  public void addInterceptors(InterceptorRegistry registry) {
    registry.addInterceptor(
        new HandlerInterceptor() {
          @Override
          public boolean preHandle(
              HttpServletRequest request, HttpServletResponse response, Object handler) {
            String name =
                request.getDispatcherType() == DispatcherType.ASYNC
                    ? "onAsyncDispatch"
                    : request.getDispatcherType() == DispatcherType.ERROR
                        ? "onErrorDispatch"
                        : "never";
            if (request.getAttribute(name) instanceof Runnable probe) {
              probe.run();
            }
            return true;
          }
        });
  }
}
