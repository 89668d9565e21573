package org.example.unlisted;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.locks.LockSupport;

/** A library that nobody has heard of, with the usual ways of running a callback. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Unlisted implements AutoCloseable {
  private final ScheduledExecutorService pool = Executors.newSingleThreadScheduledExecutor();
  private volatile boolean closed;

  public static void inBackground(Runnable callback) {
    new Thread(
            () -> {
              LockSupport.parkNanos(1_000_000);
              callback.run();
            })
        .start();
  }

  public void onPool(Runnable callback) {
    pool.execute(
        () -> {
          if (!closed) {
            callback.run();
          }
        });
  }

  public Unlisted poll(Runnable listener) {
    pool.schedule(
        () -> {
          listener.run();
          poll(listener);
        },
        20,
        MILLISECONDS);
    return this;
  }

  @Override
  public void close() {
    closed = true;
    pool.shutdownNow();
  }

  public static final class Watcher implements Runnable, AutoCloseable {
    private final Runnable listener;
    private volatile boolean closed;

    public Watcher(Runnable listener) {
      this.listener = listener;
    }

    public static Watcher watch(Runnable listener) {
      Watcher watcher = new Watcher(listener);
      new Thread(() -> watcher.run()).start();
      return watcher;
    }

    @Override
    public void run() {
      while (!closed) {
        listener.run();
        LockSupport.parkNanos(20_000_000);
      }
    }

    @Override
    public void close() {
      closed = true;
    }
  }

  public static final class Worker {
    private final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
    private boolean started;

    public synchronized void add(Runnable callback) {
      if (started) {
        queue.add(callback);
      } else {
        started = true;
        new Thread(
                () -> {
                  callback.run();
                  work();
                })
            .start();
      }
    }

    private void work() {
      try {
        while (true) {
          queue.take().run();
        }
      } catch (InterruptedException stopped) {
        Thread.currentThread().interrupt();
      }
    }
  }

  public static final class Batcher {
    private final Executor pool = Executors.newSingleThreadExecutor();
    private final List<Runnable> batch = new ArrayList<>();
    private boolean started;

    public synchronized void add(Runnable callback) {
      if (started) {
        batch.add(callback);
      } else {
        started = true;
        pool.execute(
            () -> {
              for (Runnable next = callback; next != null; next = next()) {
                next.run();
              }
            });
      }
    }

    private synchronized Runnable next() {
      started = !batch.isEmpty();
      return started ? batch.remove(0) : null;
    }
  }
}
