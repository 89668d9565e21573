package dev.ambit.agent.runtime;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The copies of ambit-core in this JVM. There is usually one; each web application may have its
 * own.
 */
public final class Engines {
  /** The capture of a thread that has nothing to carry. Entering it hides what the thread has. */
  static final Object NOTHING = new Object();

  private static volatile Registration[] registered = {};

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
  static final class Parts {
    private final Engine engine;
    private final Object value;
    private final @Nullable Parts next;

    private Parts(Engine engine, Object value, @Nullable Parts next) {
      this.engine = engine;
      this.value = value;
      this.next = next;
    }
  }

  /** Called by ambit-core, by reflection. The engine stays for as long as it keeps the result. */
  public static synchronized Object register(
      Supplier<@Nullable Object> capture,
      Function<@Nullable Object, Object> enter,
      Consumer<Object> leave) {
    Engine engine = new Engine(capture, enter, leave);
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

  static Object capture() {
    Parts parts = null;
    for (Registration registration : registered) {
      Engine engine = registration.get();
      Object context = engine == null ? null : engine.capture.get();
      if (engine != null && context != null) {
        parts = new Parts(engine, context, parts);
      }
    }
    return parts == null ? NOTHING : parts;
  }

  /** Tells whether two captures are known to hold the same contexts. */
  static boolean same(Object one, Object other) {
    return one == other
        || (one instanceof Parts a
            && other instanceof Parts b
            && a.value == b.value
            && a.next == null
            && b.next == null);
  }

  static @Nullable Parts enter(Object captured) {
    Parts entered = null;
    for (Registration registration : registered) {
      Engine engine = registration.get();
      if (engine != null) {
        Parts own = captured instanceof Parts parts ? parts : null;
        while (own != null && own.engine != engine) {
          own = own.next;
        }
        entered = new Parts(engine, engine.enter.apply(own == null ? null : own.value), entered);
      }
    }
    return entered;
  }

  static void leave(@Nullable Parts entered) {
    if (entered != null) {
      try {
        entered.engine.leave.accept(entered.value);
      } finally {
        if (entered.next != null) {
          leave(entered.next);
        }
      }
    }
  }

  static void run(Object captured, Runnable task) {
    Parts entered = enter(captured);
    try {
      task.run();
    } finally {
      leave(entered);
    }
  }
}
