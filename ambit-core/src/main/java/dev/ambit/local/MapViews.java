package dev.ambit.local;

import dev.ambit.internal.PersistentMap;
import java.util.AbstractCollection;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The collection views of a {@link ContextMap}. A spliterator takes the entries when it is made,
 * since a parallel stream may first use it on a thread with another context.
 */
final class MapViews<K extends @Nullable Object, V extends @Nullable Object> {
  private final Map<K, V> map;
  private final MapVariable<K, V> contents;

  MapViews(Map<K, V> map, MapVariable<K, V> contents) {
    this.map = map;
    this.contents = contents;
  }

  Set<Map.Entry<K, V>> entries() {
    return new SetView<Map.Entry<K, V>>(WriteThrough::new) {
      @Override
      public boolean contains(@Nullable Object other) {
        return other instanceof Map.Entry<?, ?> entry
            && map.containsKey(entry.getKey())
            && Objects.equals(map.get(entry.getKey()), entry.getValue());
      }

      @Override
      public boolean remove(@Nullable Object other) {
        return other instanceof Map.Entry<?, ?> entry
            && map.remove(entry.getKey(), entry.getValue());
      }
    };
  }

  Set<K> keys() {
    return new SetView<K>(leaf -> leaf.key) {
      @Override
      public boolean contains(@Nullable Object key) {
        return map.containsKey(key);
      }

      @Override
      public boolean remove(@Nullable Object key) {
        boolean present = map.containsKey(key);
        map.remove(key);
        return present;
      }
    };
  }

  Collection<V> values() {
    return new AbstractCollection<V>() {
      @Override
      public int size() {
        return map.size();
      }

      @Override
      public Iterator<V> iterator() {
        return new Listing<V>(leaf -> leaf.value);
      }

      @Override
      public Spliterator<V> spliterator() {
        return Spliterators.spliterator(iterator(), size(), 0);
      }
    };
  }

  private class SetView<E extends @Nullable Object> extends AbstractSet<E> {
    private final Function<PersistentMap.Leaf<K, V>, E> element;

    SetView(Function<PersistentMap.Leaf<K, V>, E> element) {
      this.element = element;
    }

    @Override
    public int size() {
      return map.size();
    }

    @Override
    public Iterator<E> iterator() {
      return new Listing<E>(element);
    }

    @Override
    public Spliterator<E> spliterator() {
      return Spliterators.spliterator(iterator(), size(), Spliterator.DISTINCT);
    }
  }

  private final class Listing<E extends @Nullable Object> implements Iterator<E> {
    private final Iterator<PersistentMap.Leaf<K, V>> leaves = contents.read().iterator();
    private final Function<PersistentMap.Leaf<K, V>, E> element;
    private PersistentMap.@Nullable Leaf<K, V> last;

    Listing(Function<PersistentMap.Leaf<K, V>, E> element) {
      this.element = element;
    }

    @Override
    public boolean hasNext() {
      return leaves.hasNext();
    }

    @Override
    public E next() {
      last = leaves.next();
      return element.apply(last);
    }

    @Override
    public void remove() {
      if (last == null) {
        throw new IllegalStateException("There is no entry to remove. Call next() first.");
      }
      map.remove(last.key);
      last = null;
    }
  }

  @SuppressWarnings("serial") // never serialized
  private final class WriteThrough extends AbstractMap.SimpleEntry<K, V> {
    WriteThrough(PersistentMap.Leaf<K, V> leaf) {
      super(leaf.key, leaf.value);
    }

    @Override
    public V setValue(V value) {
      map.put(getKey(), value);
      return super.setValue(value);
    }
  }
}
