package dev.ambit.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An immutable hash trie. A write copies one path, and a removal leaves no trace. Keys and values
 * may be null. Keys with one hash code take logarithmic time if they are comparable, as in a
 * HashMap, and linear time if not.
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

  /** An entry, and the rest of its list. */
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

    Leaf<K, V> before(@Nullable Leaf<K, V> rest) {
      return new Leaf<K, V>(hash, key, value, rest);
    }

    @Nullable Leaf<K, V> find(@Nullable Object wanted) {
      Leaf<K, V> leaf = this;
      while (leaf != null && !Objects.equals(wanted, leaf.key)) {
        leaf = leaf.next;
      }
      return leaf;
    }

    @Nullable Leaf<K, V> without(@Nullable Object unwanted) {
      Leaf<K, V> kept = null;
      for (Leaf<K, V> leaf = this; leaf != null; leaf = leaf.next) {
        if (!Objects.equals(unwanted, leaf.key)) {
          kept = new Leaf<>(hash, leaf.key, leaf.value, kept);
        }
      }
      return kept;
    }
  }

  /** The entries with one hash code. */
  private record Bucket<K extends @Nullable Object, V extends @Nullable Object>(
      int hash, @Nullable Collisions<K, V> ordered, @Nullable Leaf<K, V> others)
      implements Node<K, V> {
    @Nullable Leaf<K, V> find(@Nullable Object key) {
      Leaf<K, V> found = Collisions.<K, V>find(ordered, key);
      return found != null || others == null ? found : others.find(key);
    }

    Bucket<K, V> with(Leaf<K, V> added) {
      Bucket<K, V> rest = without(added.key);
      return Collisions.isOrdered(added.key)
          ? new Bucket<K, V>(hash, Collisions.<K, V>with(rest.ordered, added), rest.others)
          : new Bucket<K, V>(hash, rest.ordered, added.before(rest.others));
    }

    Bucket<K, V> without(@Nullable Object key) {
      Leaf<K, V> found = find(key);
      if (found == null) {
        return this;
      }
      return Collisions.isOrdered(found.key)
          ? new Bucket<K, V>(hash, Collisions.<K, V>without(ordered, found.key), others)
          : new Bucket<K, V>(hash, ordered, requireNonNull(others).without(key));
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
    if (node instanceof Leaf<K, V> leaf) {
      return leaf.hash == hash && Objects.equals(key, leaf.key) ? leaf : null;
    }
    return node instanceof Bucket<K, V> bucket && bucket.hash == hash ? bucket.find(key) : null;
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
        while (!(pending.element() instanceof Leaf<K, V>)) {
          Node<K, V> node = pending.pop();
          if (node instanceof Branch<K, V> branch) {
            Arrays.asList(branch.children).forEach(pending::push);
          } else if (node instanceof Bucket<K, V> bucket) {
            Optional.ofNullable(bucket.others).ifPresent(pending::push);
            pushAll(bucket.ordered, pending);
          }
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
      return Objects.equals(added.key, leaf.key)
          ? added
          : new Bucket<K, V>(added.hash, null, null).with(leaf).with(added);
    }
    if (node instanceof Bucket<K, V> bucket && bucket.hash == added.hash) {
      return bucket.with(added);
    }
    Branch<K, V> branch =
        node instanceof Leaf<K, V> leaf
            ? new Branch<K, V>(bit(leaf.hash, shift), leaf)
            : node instanceof Bucket<K, V> bucket
                ? new Branch<K, V>(bit(bucket.hash, shift), bucket)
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
    Bucket<K, V> rest = node instanceof Bucket<K, V> bucket ? bucket.without(key) : null;
    return rest == null || (rest.ordered == null && rest.others == null) ? null : rest;
  }

  private void pushAll(@Nullable Collisions<K, V> tree, Deque<Node<K, V>> pending) {
    if (tree != null) {
      pending.push(tree.ties);
      pushAll(tree.left, pending);
      pushAll(tree.right, pending);
    }
  }

  private static int bit(int hash, int shift) {
    return 1 << ((hash >>> shift) & 31);
  }
}
