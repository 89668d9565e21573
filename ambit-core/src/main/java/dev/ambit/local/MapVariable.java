package dev.ambit.local;

import dev.ambit.ContextVar;
import dev.ambit.internal.PersistentMap;
import dev.ambit.internal.Stepping;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one variable behind a {@link ContextMap}. */
final class MapVariable<K extends @Nullable Object, V extends @Nullable Object> {
  private final PersistentMap<K, V> initial;
  private final ContextVar<PersistentMap<K, V>> variable;

  /** Those that are isolated whenever this is. */
  final List<MapVariable<?, ?>> nested = new CopyOnWriteArrayList<>();

  MapVariable(String name, PersistentMap<K, V> initial) {
    this.initial = initial;
    this.variable = ContextVar.withDefault(name, initial);
  }

  PersistentMap<K, V> read() {
    return variable.get();
  }

  void write(PersistentMap<K, V> entries) {
    if (entries == initial) {
      variable.remove(); // so that a thread whose map is as it began is idle
    } else if (entries != read()) {
      variable.set(entries);
    }
  }

  /** Returns a stepping with entries of its own, begun from the current ones. */
  Stepping isolation() {
    return new Isolation(save());
  }

  /** Returns a way to put this map's entries, and the nested maps', back as they are now. */
  Runnable save() {
    PersistentMap<K, V> entries = read();
    List<Runnable> inner =
        nested.isEmpty() ? List.of() : nested.stream().map(MapVariable::save).toList();
    return () -> {
      write(entries);
      inner.forEach(Runnable::run);
    };
  }

  /** Swaps the map's entries for each step. No frame is opened, so other writes stay. */
  private final class Isolation implements Stepping {
    private volatile Runnable own;

    Isolation(Runnable start) {
      own = start;
    }

    @Override
    public <R extends @Nullable Object> R step(Supplier<R> body) {
      Runnable outer = save();
      own.run();
      try {
        return body.get();
      } finally {
        own = save();
        outer.run();
      }
    }

    @Override
    public void cleanUp(Runnable cleanup) {
      run(cleanup);
    }

    @Override
    public Stepping fork() {
      return new Isolation(own);
    }
  }
}
