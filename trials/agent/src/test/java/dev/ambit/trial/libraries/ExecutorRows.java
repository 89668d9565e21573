package dev.ambit.trial.libraries;

import com.google.common.eventbus.AsyncEventBus;
import com.google.common.eventbus.Subscribe;
import com.google.common.util.concurrent.ListeningExecutorService;
import com.google.common.util.concurrent.MoreExecutors;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.tomcat.util.threads.TaskQueue;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jboss.threads.EnhancedQueueExecutor;

/** Executors that are not the JDK's. */
@SuppressWarnings({"FutureReturnValueIgnored", "CheckReturnValue"})
final class ExecutorRows {
  private ExecutorRows() {}

  static void tryIn(Trial trial) throws Exception {
    trial.handOff("A serial `Executor`, written by hand", () -> new Serial(pool())::execute);
    trial.handOff("A draining `Executor`, written by hand", () -> new Draining(pool())::execute);
    trial.handOff(
        "An `Executor` with its own thread, written by hand", () -> new Looping()::execute);
    trial.handOff(
        "Guava: sequential executor", () -> MoreExecutors.newSequentialExecutor(pool())::execute);
    trial.handOff(
        "Guava: listening executor",
        () -> {
          ListeningExecutorService listening = MoreExecutors.listeningDecorator(pool());
          return listening::submit;
        });
    trial.handOff(
        "Guava: `ExecutionSequencer`",
        () -> {
          com.google.common.util.concurrent.ExecutionSequencer sequencer =
              com.google.common.util.concurrent.ExecutionSequencer.create();
          Executor pool = pool();
          return callback -> sequencer.submit(Executors.callable(callback), pool);
        });
    trial.handOff(
        "Guava: `AsyncEventBus`",
        () -> {
          AsyncEventBus bus = new AsyncEventBus(pool());
          bus.register(new Subscriber());
          return bus::post;
        });
    trial.handOff(
        "Tomcat's pool",
        () ->
            new org.apache.tomcat.util.threads.ThreadPoolExecutor(
                    1, 1, 1, TimeUnit.MINUTES, new TaskQueue())
                ::execute);
    trial.handOff(
        "Jetty's pool",
        () -> {
          QueuedThreadPool pool = new QueuedThreadPool(2, 1);
          pool.setReservedThreads(0);
          pool.start();
          return pool::execute;
        });
    trial.handOff(
        "JBoss Threads' pool",
        () ->
            new EnhancedQueueExecutor.Builder()
                    .setCorePoolSize(1)
                    .setMaximumPoolSize(1)
                    .setRegisterMBean(false)
                    .build()
                ::execute);
  }

  static ExecutorService pool() {
    return Executors.newSingleThreadExecutor();
  }

  static final class Subscriber {
    @Subscribe
    public void on(Runnable callback) {
      callback.run();
    }
  }

  /** Each task submits the next. */
  static final class Serial implements Executor {
    private final Queue<Runnable> waiting = new ArrayDeque<>();
    private final Executor pool;
    private boolean busy;

    Serial(Executor pool) {
      this.pool = pool;
    }

    @Override
    public synchronized void execute(Runnable task) {
      waiting.add(
          () -> {
            try {
              task.run();
            } finally {
              submitNext();
            }
          });
      if (!busy) {
        submitNext();
      }
    }

    private synchronized void submitNext() {
      busy = !waiting.isEmpty();
      if (busy) {
        pool.execute(waiting.remove());
      }
    }
  }

  /** One task of the pool runs all that are waiting. */
  static final class Draining implements Executor {
    private final Queue<Runnable> waiting = new ArrayDeque<>();
    private final Executor pool;
    private boolean busy;

    Draining(Executor pool) {
      this.pool = pool;
    }

    @Override
    public synchronized void execute(Runnable task) {
      waiting.add(task);
      if (!busy) {
        busy = true;
        pool.execute(
            () -> {
              for (Runnable next = next(); next != null; next = next()) {
                next.run();
              }
            });
      }
    }

    private synchronized Runnable next() {
      busy = !waiting.isEmpty();
      return waiting.poll();
    }
  }

  /** Starts its thread for the first task. */
  static final class Looping implements Executor {
    private final BlockingQueue<Runnable> waiting = new LinkedBlockingQueue<>();
    private boolean started;

    @Override
    public synchronized void execute(Runnable task) {
      waiting.add(task);
      if (!started) {
        started = true;
        new Thread(this::loop).start();
      }
    }

    private void loop() {
      try {
        while (true) {
          waiting.take().run();
        }
      } catch (InterruptedException stopped) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
