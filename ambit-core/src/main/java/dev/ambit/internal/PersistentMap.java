package dev.ambit.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable hash trie. A write copies one path, and a removal leaves no trace. Keys and values
 * may be null. Keys whose hash codes are all equal share a list, and take linear time.
 */
public final class PersistentMap<K extends @Nullable Object, V extends @Nullable Object> {
  private static final int BITS = 5;
  private static final PersistentMap<?, ?> EMPTY = new PersistentMap<>(null, 0);

  private final @Nullable Node<K, V> root;
  private final int size;

  private PersistentMap(@Nullable Node<K, V> root, int size) {
    this.root = root;
    this.size = size;
  }

  private sealed interface Node<K extends @Nullable Object, V extends @Nullable Object> {}

  /** An entry, and the others with the same hash. */
  public static final class Leaf<K extends @Nullable Object, V extends @Nullable Object>
      implements Node<K, V> {
    public final K key;
    public final V value;
    private final int hash;
    private final @Nullable Leaf<K, V> next;

    private Leaf(int hash, K key, V value, @Nullable Leaf<K, V> next) {
      this.hash = hash;
      this.key = key;
      this.value = value;
      this.next = next;
    }

    private @Nullable Leaf<K, V> without(@Nullable Object unwanted) {
      Leaf<K, V> kept = null;
      for (Leaf<K, V> leaf = this; leaf != null; leaf = leaf.next) {
        if (!Objects.equals(unwanted, leaf.key)) {
          kept = new Leaf<>(hash, leaf.key, leaf.value, kept);
        }
      }
      return kept;
    }
  }

  /** Has one child for each set bit, in order. */
  private static final class Branch<K extends @Nullable Object, V extends @Nullable Object>
      implements Node<K, V> {
    final int bitmap;
    final Node<K, V>[] children;

    @SuppressWarnings("unchecked")
    Branch(int bitmap, Node<?, ?>... children) {
      this.bitmap = bitmap;
      this.children = (Node<K, V>[]) children;
    }

    @Nullable Node<K, V> child(int bit) {
      return (bitmap & bit) == 0 ? null : children[index(bit)];
    }

    @Nullable Node<K, V> withChild(int bit, @Nullable Node<K, V> child) {
      int bits = child == null ? bitmap & ~bit : bitmap | bit;
      int index = index(bit);
      int after = children.length - index - Integer.bitCount(bitmap & bit);
      Node<K, V>[] copy = Arrays.copyOf(children, Integer.bitCount(bits));
      System.arraycopy(children, children.length - after, copy, copy.length - after, after);
      if (child != null) {
        copy[index] = child;
      }
      if (copy.length == 0) {
        return null;
      }
      return copy.length == 1 && copy[0] instanceof Leaf<K, V> only
          ? only
          : new Branch<K, V>(bits, copy);
    }

    private int index(int bit) {
      return Integer.bitCount(bitmap & (bit - 1));
    }
  }

  @SuppressWarnings("unchecked")
  public static <K extends @Nullable Object, V extends @Nullable Object>
      PersistentMap<K, V> empty() {
    return (PersistentMap<K, V>) EMPTY;
  }

  public int size() {
    return size;
  }

  public @Nullable Leaf<K, V> find(@Nullable Object key) {
    int hash = Objects.hashCode(key);
    Node<K, V> node = root;
    for (int shift = 0; node instanceof Branch<K, V> branch; shift += BITS) {
      node = branch.child(bit(hash, shift));
    }
    for (Leaf<K, V> leaf = (Leaf<K, V>) node; leaf != null; leaf = leaf.next) {
      if (leaf.hash == hash && Objects.equals(key, leaf.key)) {
        return leaf;
      }
    }
    return null;
  }

  public PersistentMap<K, V> with(K key, V value) {
    Leaf<K, V> added = new Leaf<>(Objects.hashCode(key), key, value, null);
    return new PersistentMap<K, V>(put(root, added, 0), find(key) == null ? size + 1 : size);
  }

  public PersistentMap<K, V> without(@Nullable Object key) {
    if (find(key) == null) {
      return this;
    }
    return size == 1
        ? PersistentMap.<K, V>empty()
        : new PersistentMap<K, V>(remove(root, key, Objects.hashCode(key), 0), size - 1);
  }

  public Iterator<Leaf<K, V>> iterator() {
    Deque<Node<K, V>> pending = new ArrayDeque<>();
    if (root != null) {
      pending.push(root);
    }
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return !pending.isEmpty();
      }

      @Override
      public Leaf<K, V> next() {
        while (pending.element() instanceof Branch<K, V> branch) {
          pending.pop();
          Arrays.asList(branch.children).forEach(pending::push);
        }
        Leaf<K, V> leaf = (Leaf<K, V>) pending.pop();
        if (leaf.next != null) {
          pending.push(leaf.next);
        }
        return leaf;
      }
    };
  }

  private Node<K, V> put(@Nullable Node<K, V> node, Leaf<K, V> added, int shift) {
    if (node == null) {
      return added;
    }
    if (node instanceof Leaf<K, V> leaf && leaf.hash == added.hash) {
      return new Leaf<K, V>(added.hash, added.key, added.value, leaf.without(added.key));
    }
    Branch<K, V> branch =
        node instanceof Leaf<K, V> leaf
            ? new Branch<K, V>(bit(leaf.hash, shift), leaf)
            : (Branch<K, V>) node;
    int bit = bit(added.hash, shift);
    return requireNonNull(branch.withChild(bit, put(branch.child(bit), added, shift + BITS)));
  }

  private @Nullable Node<K, V> remove(
      @Nullable Node<K, V> node, @Nullable Object key, int hash, int shift) {
    if (node instanceof Branch<K, V> branch) {
      int bit = bit(hash, shift);
      return branch.withChild(bit, remove(branch.child(bit), key, hash, shift + BITS));
    }
    return ((Leaf<K, V>) requireNonNull(node)).without(key);
  }

  private static int bit(int hash, int shift) {
    return 1 << ((hash >>> shift) & 31);
  }
}
