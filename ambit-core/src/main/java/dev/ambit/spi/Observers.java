package dev.ambit.spi;

import static java.util.Objects.requireNonNull;

import dev.ambit.ContextVar;
import dev.ambit.UnboundVariableException;
import dev.ambit.internal.EngineObserver;
import dev.ambit.internal.Log;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The observers in force, for every thread. With none registered, an event costs one load. */
public final class Observers {
  private static final Set<Observer> REGISTERED = new LinkedHashSet<>();

  private Observers() {}

  /** Adds an observer. Returns false if it was already registered. */
  public static synchronized boolean register(Observer observer) {
    return changed(REGISTERED.add(requireNonNull(observer, "observer")));
  }

  /** Removes an observer. Returns false if it was not registered. */
  public static synchronized boolean unregister(Observer observer) {
    return changed(REGISTERED.remove(observer));
  }

  private static boolean changed(boolean result) {
    EngineObserver.current = REGISTERED.isEmpty() ? null : new All(List.copyOf(REGISTERED));
    return result;
  }

  private static final class All extends EngineObserver {
    private final List<Observer> observers;

    All(List<Observer> observers) {
      this.observers = observers;
    }

    @Override
    public void bound(Object variable, @Nullable Object value) {
      tell(observer -> observer.bound((ContextVar<?>) variable, value));
    }

    @Override
    public void unbinding(Object variable) {
      tell(observer -> observer.unbinding((ContextVar<?>) variable));
    }

    @Override
    public void lostContext(RuntimeException failure) {
      tell(observer -> observer.lostContext((UnboundVariableException) failure));
    }

    @Override
    public boolean wantsFrames() {
      boolean[] wanted = {false};
      tell(observer -> wanted[0] |= observer.wantsFrames());
      return wanted[0];
    }

    @Override
    public void frameClosing(Throwable opened) {
      tell(observer -> observer.frameClosing(opened));
    }

    @Override
    public void frameFailing(Throwable failure) {
      tell(observer -> observer.frameFailing(failure));
    }

    @Override
    public void frameLeaked(String description, @Nullable Throwable opened) {
      tell(observer -> observer.frameLeaked(description, opened));
    }

    @Override
    public void componentMade(String scope, String name, long nanos) {
      tell(observer -> observer.componentMade(scope, name, Duration.ofNanos(nanos)));
    }

    @Override
    public void componentClosed(
        String scope, String name, long nanos, @Nullable Throwable failure) {
      tell(observer -> observer.componentClosed(scope, name, Duration.ofNanos(nanos), failure));
    }

    private void tell(Consumer<Observer> event) {
      for (Observer observer : observers) {
        try {
          event.accept(observer);
        } catch (StackOverflowError noRoom) {
          // The work is about to fail of this itself, and logging would need more stack.
        } catch (Throwable failure) {
          Log.error(
              "Observer " + observer.getClass().getName() + " failed. The work goes on.", failure);
        }
      }
    }
  }
}
