package dev.ambit.lifespan;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.internal.CaptureReason;
import dev.ambit.internal.Failures;
import dev.ambit.internal.Log;
import dev.ambit.overdue.internal.OverdueWork;
import dev.ambit.spi.internal.Captures;
import java.time.Duration;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * One start of a {@link Lifespan}: its state, and the requests in flight. A request is any unit of
 * work, such as an HTTP exchange, a message or an item of a batch. Thread-safe.
 */
public final class RunningLifespan implements AutoCloseable {
  private final Resources resources;
  private final Context state;
  private final Duration gracePeriod;
  private final @Nullable RunningLifespan parent;
  private final AdmissionGate gate = new AdmissionGate();
  private final Deque<RunningLifespan> mountedNewestFirst = new ConcurrentLinkedDeque<>();

  /** Held throughout a mount or a shutdown. A parent's is always taken before its child's. */
  private final ReentrantLock lifecycle = new ReentrantLock();

  private volatile boolean stopped;

  RunningLifespan(Resources resources, Duration gracePeriod, @Nullable RunningLifespan parent) {
    this.resources = resources;
    this.state = resources.state();
    this.gracePeriod = gracePeriod;
    this.parent = parent;
  }

  /** Returns the context as it stood when startup ended. Entering it does not admit a request. */
  public Context state() {
    return state;
  }

  /**
   * Runs one request on the calling thread. It begins from {@link #state()}, whatever the thread
   * has bound. Bridged state is left as it is found, and put back at the end.
   *
   * @throws RejectedExecutionException once shutdown has begun
   */
  public void run(Runnable request) {
    requireNonNull(request, "request");
    call(
        () -> {
          request.run();
          return request;
        });
  }

  /** Like {@link #run}, for a request with a result or a checked exception. */
  public <R extends @Nullable Object, X extends Throwable> R call(Operation<R, X> request)
      throws X {
    try (Admission admission = admit()) {
      return OverdueWork.call(
          "RunningLifespan.run", Captures.withBridged(state, CaptureReason.BEGINNING), request);
    }
  }

  /**
   * Admits a request that ends later, or on another thread. Run its work in {@link #state()}.
   *
   * @return nothing once shutdown has begun
   */
  public Optional<Admission> tryAdmit() {
    if (!enter()) {
      return Optional.empty();
    }
    AtomicBoolean open = new AtomicBoolean(true);
    return Optional.of(
        () -> {
          if (open.getAndSet(false)) {
            leave();
          }
        });
  }

  /** Returns how many requests are admitted and not ended, those of mounted lifespans included. */
  public long inFlight() {
    return gate.inFlight();
  }

  /**
   * Starts a sub-application's lifespan from this one's state. It adds state of its own, which this
   * one's requests do not see, and it stops first.
   *
   * @throws LifespanException if its startup fails; this lifespan keeps running
   * @throws IllegalStateException once shutdown has begun
   */
  public RunningLifespan mount(Lifespan child) {
    lifecycle.lock();
    try (Admission admission =
        tryAdmit()
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "A lifespan cannot be mounted on one whose shutdown has begun. Start a new parent."))) {
      RunningLifespan mounted =
          new RunningLifespan(Resources.open(child, state), child.gracePeriod, this);
      mountedNewestFirst.push(mounted);
      return mounted;
    } finally {
      lifecycle.unlock();
    }
  }

  /**
   * Shuts down: admits no more requests, waits up to the grace period for those in flight, stops
   * mounted lifespans, then closes everything in reverse. An interrupt cuts the wait short.
   *
   * <p>This happens once. Other callers wait for it to finish, and return normally. Do not call it
   * from inside a request, which would wait out the grace period for itself.
   *
   * @throws LifespanException listing everything that failed to close
   */
  @Override
  public void close() {
    close(gracePeriod);
  }

  /**
   * Like {@link #close()}, but waits up to {@code wait} in place of the grace period. It is for a
   * server that has already spent part of that period on its own shutdown.
   */
  public void close(Duration wait) {
    Failures failures = new Failures();
    stop(requireNonNull(wait, "wait"), failures);
    failures.throwIfAny(
        "Shutdown finished, but not everything closed cleanly:", LifespanException::new);
  }

  /** Gives the names of the state's variables, never their values. */
  @Override
  public String toString() {
    return "RunningLifespan" + state.asMap();
  }

  private void stop(Duration grace, Failures failures) {
    gate.shut();
    // Outside the lock, which a request in flight may need in order to mount.
    if (!stopped) {
      gate.drain(grace);
    }
    lifecycle.lock();
    try {
      if (stopped) {
        return;
      }
      stopped = true;
      long late = gate.inFlight();
      if (late > 0) {
        Log.warn(
            "Shutdown is closing state under %d request(s) still in flight. To wait longer, raise the lifespan's gracePeriod, which is %s."
                .formatted(late, gracePeriod));
      }
      // Their requests count as this one's, so they have had their wait.
      mountedNewestFirst.forEach(child -> child.stop(Duration.ZERO, failures));
      resources.close(failures);
      if (parent != null) {
        parent.mountedNewestFirst.remove(this);
      }
    } finally {
      lifecycle.unlock();
    }
  }

  private Admission admit() {
    return tryAdmit()
        .orElseThrow(
            () ->
                new RejectedExecutionException(
                    "The request was not admitted, because the lifespan's shutdown has begun. Stop taking work before closing the lifespan, or hand this request back to its source."));
  }

  private boolean enter() {
    if (parent != null && !parent.enter()) {
      return false;
    }
    boolean entered = gate.tryEnter();
    if (!entered && parent != null) {
      parent.leave();
    }
    return entered;
  }

  private void leave() {
    gate.leave();
    if (parent != null) {
      parent.leave();
    }
  }
}
