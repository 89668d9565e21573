package dev.ambit.agent.runtime;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Notes on objects, by identity, that go when the object does. A look-up takes no lock. */
public final class WeakTable<V> {
  private final ConcurrentHashMap<Object, V> notes = new ConcurrentHashMap<>();
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  public boolean isEmpty() {
    return notes.isEmpty();
  }

  public @Nullable V get(Object object) {
    return notes.get(new LookupKey(object));
  }

  public @Nullable V remove(Object object) {
    return notes.remove(new LookupKey(object));
  }

  public void put(Object object, V note) {
    expunge();
    notes.put(new WeakKey(object, collected), note);
  }

  /** Returns the note that the object has afterwards. */
  public V putIfAbsent(Object object, V note) {
    expunge();
    V earlier = notes.putIfAbsent(new WeakKey(object, collected), note);
    return earlier == null ? note : earlier;
  }

  private void expunge() {
    for (Object key = collected.poll(); key != null; key = collected.poll()) {
      notes.remove(key);
    }
  }

  private static final class WeakKey extends WeakReference<Object> {
    private final int hash;

    WeakKey(Object object, ReferenceQueue<Object> queue) {
      super(object, queue);
      hash = System.identityHashCode(object);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Object object = get();
      return this == other
          || (object != null && other instanceof WeakKey key && key.refersTo(object));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  private static final class LookupKey {
    private final Object object;

    LookupKey(Object object) {
      this.object = object;
    }

    @Override
    @SuppressWarnings("EqualsBrokenForNull") // the map only ever compares a probe with a key
    public boolean equals(@Nullable Object other) {
      return other instanceof WeakKey key && key.refersTo(object);
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(object);
    }
  }
}
