package dev.ambit.agent.runtime;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Notes on objects, by identity, that go when the object does. A look-up takes no lock. */
final class WeakTable<V> {
  private final ConcurrentHashMap<Object, V> notes = new ConcurrentHashMap<>();
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  @Nullable V get(Object object) {
    return notes.get(new Probe(object));
  }

  @Nullable V remove(Object object) {
    return notes.remove(new Probe(object));
  }

  void put(Object object, V note) {
    expunge();
    notes.put(new Key(object, collected), note);
  }

  /** Returns the note that the object has afterwards. */
  V putIfAbsent(Object object, V note) {
    expunge();
    V earlier = notes.putIfAbsent(new Key(object, collected), note);
    return earlier == null ? note : earlier;
  }

  private void expunge() {
    for (Object key = collected.poll(); key != null; key = collected.poll()) {
      notes.remove(key);
    }
  }

  private static final class Key extends WeakReference<Object> {
    private final int hash;

    Key(Object object, ReferenceQueue<Object> queue) {
      super(object, queue);
      hash = System.identityHashCode(object);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Object object = get();
      return this == other || (object != null && other instanceof Key key && key.refersTo(object));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  private static final class Probe {
    private final Object object;

    Probe(Object object) {
      this.object = object;
    }

    @Override
    @SuppressWarnings("EqualsBrokenForNull") // the map only ever compares a probe with a key
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && key.refersTo(object);
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(object);
    }
  }
}
