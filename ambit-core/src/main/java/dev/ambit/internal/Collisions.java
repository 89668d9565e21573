package dev.ambit.internal;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * A balanced, immutable tree of the keys that share a hash code, for those that are {@link
 * Comparable} to their own class. Keys that compare as equal share a list.
 */
final class Collisions<K extends @Nullable Object, V extends @Nullable Object> {
  private static final ClassValue<Boolean> ORDERED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          for (Type each : type.getGenericInterfaces()) {
            if (each instanceof ParameterizedType generic
                && generic.getRawType() == Comparable.class
                && generic.getActualTypeArguments()[0] == type) {
              return true;
            }
          }
          return false;
        }
      };

  final PersistentMap.Leaf<K, V> ties;
  final @Nullable Collisions<K, V> left;
  final @Nullable Collisions<K, V> right;
  private final int height;

  private Collisions(
      PersistentMap.Leaf<K, V> ties,
      @Nullable Collisions<K, V> left,
      @Nullable Collisions<K, V> right) {
    this.ties = ties;
    this.left = left;
    this.right = right;
    height = 1 + Math.max(heightOf(left), heightOf(right));
  }

  static boolean isOrdered(@Nullable Object key) {
    return key != null && ORDERED.get(key.getClass());
  }

  /**
   * A key with no order may still equal one that has, as a subclass's may, so it is compared with
   * all.
   */
  static <K extends @Nullable Object, V extends @Nullable Object>
      PersistentMap.@Nullable Leaf<K, V> find(
          @Nullable Collisions<K, V> tree, @Nullable Object key) {
    if (tree == null) {
      return null;
    }
    if (isOrdered(key)) {
      int order = compare(key, tree.ties.key);
      return order == 0
          ? tree.ties.find(key)
          : Collisions.<K, V>find(order < 0 ? tree.left : tree.right, key);
    }
    PersistentMap.Leaf<K, V> found = tree.ties.find(key);
    found = found != null ? found : Collisions.<K, V>find(tree.left, key);
    return found != null ? found : Collisions.<K, V>find(tree.right, key);
  }

  /**
   * @param added has an ordered key that is not in the tree
   */
  static <K extends @Nullable Object, V extends @Nullable Object> Collisions<K, V> with(
      @Nullable Collisions<K, V> tree, PersistentMap.Leaf<K, V> added) {
    if (tree == null) {
      return new Collisions<K, V>(added.before(null), null, null);
    }
    int order = compare(added.key, tree.ties.key);
    return order == 0
        ? new Collisions<K, V>(added.before(tree.ties), tree.left, tree.right)
        : order < 0
            ? balanced(tree.ties, Collisions.<K, V>with(tree.left, added), tree.right)
            : balanced(tree.ties, tree.left, Collisions.<K, V>with(tree.right, added));
  }

  /**
   * @param key an ordered one
   */
  static <K extends @Nullable Object, V extends @Nullable Object>
      @Nullable Collisions<K, V> without(@Nullable Collisions<K, V> tree, @Nullable Object key) {
    if (tree == null) {
      return null;
    }
    int order = compare(key, tree.ties.key);
    if (order != 0) {
      return order < 0
          ? balanced(tree.ties, Collisions.<K, V>without(tree.left, key), tree.right)
          : balanced(tree.ties, tree.left, Collisions.<K, V>without(tree.right, key));
    }
    PersistentMap.Leaf<K, V> rest = tree.ties.without(key);
    if (rest != null) {
      return new Collisions<K, V>(rest, tree.left, tree.right);
    }
    if (tree.right == null) {
      return tree.left;
    }
    Collisions<K, V> next = tree.right;
    while (next.left != null) {
      next = next.left;
    }
    return balanced(next.ties, tree.left, tree.right.withoutFirst());
  }

  private @Nullable Collisions<K, V> withoutFirst() {
    return left == null ? right : balanced(ties, left.withoutFirst(), right);
  }

  private static <K extends @Nullable Object, V extends @Nullable Object> Collisions<K, V> balanced(
      PersistentMap.Leaf<K, V> ties,
      @Nullable Collisions<K, V> left,
      @Nullable Collisions<K, V> right) {
    if (left != null && left.height > heightOf(right) + 1) {
      Collisions<K, V> inner = left.right;
      return inner == null || inner.height <= heightOf(left.left)
          ? new Collisions<K, V>(left.ties, left.left, new Collisions<K, V>(ties, inner, right))
          : new Collisions<K, V>(
              inner.ties,
              new Collisions<K, V>(left.ties, left.left, inner.left),
              new Collisions<K, V>(ties, inner.right, right));
    }
    if (right != null && right.height > heightOf(left) + 1) {
      Collisions<K, V> inner = right.left;
      return inner == null || inner.height <= heightOf(right.right)
          ? new Collisions<K, V>(right.ties, new Collisions<K, V>(ties, left, inner), right.right)
          : new Collisions<K, V>(
              inner.ties,
              new Collisions<K, V>(ties, left, inner.left),
              new Collisions<K, V>(right.ties, inner.right, right.right));
    }
    return new Collisions<K, V>(ties, left, right);
  }

  private static int heightOf(@Nullable Collisions<?, ?> tree) {
    return tree == null ? 0 : tree.height;
  }

  /**
   * Keys of different classes go by their class. Two classes that tie have the same name and
   * identity hash.
   */
  @SuppressWarnings("unchecked")
  private static int compare(@Nullable Object one, @Nullable Object other) {
    Class<?> type = requireNonNull(one).getClass();
    Class<?> otherType = requireNonNull(other).getClass();
    if (type == otherType) {
      return ((Comparable<Object>) one).compareTo(other);
    }
    int byName = type.getName().compareTo(otherType.getName());
    return byName != 0 ? byName : Integer.compare(type.hashCode(), otherType.hashCode());
  }
}
