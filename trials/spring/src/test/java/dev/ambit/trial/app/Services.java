package dev.ambit.trial.app;

import dev.ambit.testing.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.scheduling.annotation.Async;

/** Methods that Spring runs elsewhere, or whose results it shares. */
class Services {
  @SuppressWarnings("NonFinalStaticField") // each row has its own
  static volatile CompletableFuture<String> loading = new CompletableFuture<>();

  @Async
  public void later(Runnable work) {
    work.run();
  }

  @Async("sealed")
  public void onSealed(Runnable work) {
    work.run();
  }

  @Async
  public CompletableFuture<String> load(CountDownLatch until) {
    Threads.pass(until);
    return CompletableFuture.completedFuture("loaded");
  }

  @Cacheable("prices")
  public CompletableFuture<String> cached(String key) {
    return loading;
  }

  @Cacheable(value = "prices", sync = true)
  public CompletableFuture<String> cachedOnce(String key) {
    return loading;
  }
}
