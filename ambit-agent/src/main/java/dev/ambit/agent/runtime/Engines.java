package dev.ambit.agent.runtime;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The copies of ambit-core in this JVM. There is usually one; each web application may have its
 * own.
 */
public final class Engines {
  /** The capture of a thread that has nothing to carry. Entering it hides what the thread has. */
  public static final Object NOTHING = new Object();

  private static volatile Registration[] registered = {};

  private static boolean stopped;

  private Engines() {}

  private static final class Engine {
    final Supplier<@Nullable Object> capture;
    final Function<@Nullable Object, Object> enter;
    final Consumer<Object> leave;

    Engine(
        Supplier<@Nullable Object> capture,
        Function<@Nullable Object, Object> enter,
        Consumer<Object> leave) {
      this.capture = capture;
      this.enter = enter;
      this.leave = leave;
    }
  }

  private static final class Registration extends WeakReference<Engine> {
    Registration(Engine engine) {
      super(engine);
    }
  }

  /** A value for each of some engines: their captures, or what they need to leave. */
  public static final class PerEngine implements Runnable {
    private final Engine engine;
    private final Object value;
    private final @Nullable PerEngine next;
    private @Nullable Runnable afterLeaving;

    private PerEngine(Engine engine, Object value, @Nullable PerEngine next) {
      this.engine = engine;
      this.value = value;
      this.next = next;
    }

    /** Leaves, so that a hook around a method can return what it entered. */
    @Override
    public void run() {
      leave(this);
    }
  }

  /**
   * Called by ambit-core, by reflection. The engine stays for as long as it keeps the result, which
   * is null if the agent carries nothing.
   */
  public static synchronized @Nullable Object register(
      Supplier<@Nullable Object> capture,
      Function<@Nullable Object, Object> enter,
      Consumer<Object> leave) {
    Engine engine = new Engine(capture, enter, leave);
    if (stopped) {
      return null;
    }
    List<Registration> alive = new ArrayList<>();
    for (Registration registration : registered) {
      if (registration.get() != null) {
        alive.add(registration);
      }
    }
    alive.add(new Registration(engine));
    registered = alive.toArray(new Registration[0]);
    return engine;
  }

  /** From now on nothing is captured or entered, as if there were no agent. */
  static synchronized void stop() {
    stopped = true;
    registered = new Registration[0];
  }

  public static Object capture() {
    PerEngine parts = null;
    for (Registration registration : registered) {
      Engine engine = registration.get();
      Object context = engine == null ? null : engine.capture.get();
      if (engine != null && context != null) {
        parts = new PerEngine(engine, context, parts);
      }
    }
    return StageOwner.marked(parts == null ? NOTHING : parts);
  }

  /**
   * Returns the context for a library's own callback. That is nobody's, except on the thread that
   * sets it up, where it may run at once and must see what it sees without the agent.
   */
  public static Object unowned() {
    return new Unowned();
  }

  private static final class Unowned extends WeakReference<Thread> {
    Unowned() {
      super(Thread.currentThread());
    }
  }

  /**
   * Keeps the request scope of the calling thread open, if its engine has one, until the result is
   * run or collected.
   *
   * @return null if nothing is held
   */
  public static @Nullable Runnable hold(Object captured) {
    Runnable release = null;
    for (PerEngine part = captured instanceof PerEngine parts ? parts : null;
        part != null && release == null;
        part = part.next) {
      if (part.engine.capture instanceof Callable<?> holder) {
        try {
          release = (Runnable) holder.call();
        } catch (Exception cannotHold) {
          return null;
        }
      }
    }
    return release;
  }

  /**
   * Returns a capture for work that runs once, which has a {@link #hold} until it has been left.
   */
  public static Object held(Object captured) {
    Runnable release = hold(captured);
    return release == null ? captured : new Held(captured, release);
  }

  /**
   * Lets go of what {@link #held} holds, for work that will not run with it, and returns the rest.
   */
  public static Object released(Object captured) {
    if (captured instanceof Held held) {
      held.release.run();
      return held.captured;
    }
    return captured;
  }

  private static final class Held {
    final Object captured;
    final Runnable release;

    Held(Object captured, Runnable release) {
      this.captured = captured;
      this.release = release;
    }
  }

  /**
   * Returns a capture that leaves alone the engine whose context a pipeline carries by itself. That
   * may have values which the subscriber lacks.
   */
  @SuppressWarnings("unchecked") // as ambit-core declares it
  static Object besides(Object captured, @Nullable Object carried) {
    for (Registration registration : registered) {
      Engine engine = registration.get();
      if (engine != null
          && engine.capture instanceof Predicate<?> restores
          && ((Predicate<@Nullable Object>) restores).test(carried)) {
        return new Besides(captured, engine);
      }
    }
    return captured;
  }

  private static final class Besides {
    final Object captured;
    final Engine leftAlone;

    Besides(Object captured, Engine leftAlone) {
      this.captured = captured;
      this.leftAlone = leftAlone;
    }
  }

  /** Tells whether anything could ever be carried. Until then, hooks need not wrap. */
  public static boolean inUse() {
    return registered.length > 0;
  }

  /**
   * Tells whether two captures have the same bindings, and have some. Bridged state is not
   * compared.
   */
  public static boolean alike(Object one, Object other) {

    // A context hashes as a map of its bindings does, so to 0 if it has none.
    return one == other
        || (one instanceof PerEngine a
            && other instanceof PerEngine b
            && a.value.hashCode() != 0
            && a.value.equals(b.value));
  }

  /** Tells whether two captures are known to hold the same contexts. */
  public static boolean same(Object one, Object other) {
    return one == other
        || (one instanceof PerEngine a
            && other instanceof PerEngine b
            && a.value == b.value
            && a.next == null
            && b.next == null);
  }

  public static @Nullable PerEngine enter(Object captured) {
    return captured instanceof Besides besides
        ? enter(besides.captured, besides.leftAlone)
        : enter(captured, null);
  }

  private static @Nullable PerEngine enter(Object captured, @Nullable Engine leftAlone) {
    if (captured instanceof StageOwner.Capture marked) {
      marked.entered();
      return enter(marked.captured, leftAlone);
    }
    if (captured instanceof Unowned unowned && unowned.refersTo(Thread.currentThread())) {
      return null;
    }
    if (captured instanceof Held held) {
      PerEngine inner = enter(held.captured, leftAlone);
      if (inner != null) {
        inner.afterLeaving = held.release;
      }
      return inner;
    }
    PerEngine entered = null;
    for (Registration registration : registered) {
      Engine engine = registration.get();
      if (engine != null && engine != leftAlone) {
        PerEngine own = captured instanceof PerEngine parts ? parts : null;
        while (own != null && own.engine != engine) {
          own = own.next;
        }
        entered =
            new PerEngine(engine, engine.enter.apply(own == null ? null : own.value), entered);
      }
    }
    return entered;
  }

  public static void leave(@Nullable PerEngine entered) {
    if (entered != null) {
      try {
        entered.engine.leave.accept(entered.value);
      } finally {
        if (entered.next != null) {
          leave(entered.next);
        }
        if (entered.afterLeaving != null) {
          entered.afterLeaving.run();
        }
      }
    }
  }

  public static void run(Object captured, Runnable task) {
    PerEngine entered = enter(captured);
    try {
      task.run();
    } finally {
      leave(entered);
    }
  }
}
