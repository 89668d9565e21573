package dev.ambit.local;

import static java.util.Objects.requireNonNull;

import dev.ambit.ContextVar;
import dev.ambit.Operation;
import dev.ambit.concurrent.ContextFutures;
import dev.ambit.internal.PersistentMap;
import dev.ambit.internal.SteppedIterator;
import dev.ambit.internal.SteppedSpliterator;
import dev.ambit.internal.Stepping;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Map} whose contents are local to the context, for keys that are not known in advance.
 *
 * <pre>{@code
 * static final ContextMap<String, Object> TAGS = ContextMap.named("tags");
 *
 * TAGS.put("order", 17); // seen by the rest of this request's work, and by no other request
 * }</pre>
 *
 * <p><b>Nesting.</b> A write is a {@link ContextVar#set}: it lasts until the enclosing frame ends.
 * An inner frame or a task inherits the entries, and its writes, removals included, vanish with it.
 * The {@code isolate} methods do the same for this map alone, and leave writes to other variables.
 *
 * <p>Null keys and values are allowed. There is no iteration order. An iterator or stream lists the
 * entries as they were when it was made. Reads and writes take logarithmic time, and entering an
 * isolated block constant time.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class ContextMap<K extends @Nullable Object, V extends @Nullable Object>
    extends AbstractMap<K, V> {
  private final MapVariable<K, V> contents;

  private ContextMap(MapVariable<K, V> contents) {
    this.contents = contents;
  }

  /** Makes a map that is empty in every context. The name is for people. */
  public static <K extends @Nullable Object, V extends @Nullable Object> ContextMap<K, V> named(
      String name) {
    return new ContextMap<K, V>(new MapVariable<K, V>(name, PersistentMap.<K, V>empty()));
  }

  /** Makes a map that begins with a copy of {@code initial} in every context. */
  public static <K extends @Nullable Object, V extends @Nullable Object> ContextMap<K, V> named(
      String name, Map<? extends K, ? extends V> initial) {
    PersistentMap<K, V> entries = PersistentMap.<K, V>empty();
    for (Entry<? extends K, ? extends V> entry : initial.entrySet()) {
      entries = entries.with(entry.getKey(), entry.getValue());
    }
    return new ContextMap<K, V>(new MapVariable<K, V>(name, entries));
  }

  /**
   * Makes an empty map that is isolated whenever this one is. Its entries are its own. Make it
   * once, as this keeps it for good.
   */
  public <A extends @Nullable Object, B extends @Nullable Object> ContextMap<A, B> nested(
      String name) {
    ContextMap<A, B> inner = ContextMap.<A, B>named(name);
    contents.nested.add(inner.contents);
    return inner;
  }

  /** Runs {@code block}, then undoes its writes to this map. */
  public void runIsolated(Runnable block) {
    contents.isolation().run(block);
  }

  /** Like {@link #runIsolated}, for a block with a result or a checked exception. */
  public <R extends @Nullable Object, X extends Throwable> R callIsolated(Operation<R, X> block)
      throws X {
    Runnable outer = contents.save();
    try {
      return block.call();
    } finally {
      outer.run();
    }
  }

  /** Returns a task whose every run is isolated. It sees its caller's entries at that time. */
  public Runnable isolate(Runnable task) {
    requireNonNull(task, "task");
    return () -> runIsolated(task);
  }

  /** Like {@link #isolate}, for a function that does all its work before it returns. */
  public <A extends @Nullable Object, R extends @Nullable Object> Function<A, R> isolateFunction(
      Function<? super A, ? extends R> function) {
    requireNonNull(function, "function");
    return argument -> this.<R, RuntimeException>callIsolated(() -> function.apply(argument));
  }

  /**
   * Like {@link #isolate}, for a function that returns a stage. The work that it hands off keeps
   * its entries, and stages that the caller adds to the result see the caller's.
   */
  public <A extends @Nullable Object, T extends @Nullable Object>
      Function<A, CompletableFuture<T>> isolateAsync(
          Function<? super A, ? extends CompletionStage<T>> function) {
    return this.<A, CompletionStage<T>>isolateFunction(function).andThen(ContextFutures::wrap);
  }

  /**
   * Like {@link #isolate}, for a function that returns an iterator. The iterator's steps go on from
   * the function's entries and keep their writes to this map, which the consumer never sees.
   */
  public <A extends @Nullable Object, T extends @Nullable Object>
      Function<A, Iterator<T>> isolateIterator(
          Function<? super A, ? extends Iterator<T>> function) {
    return this.<A, Iterator<T>>isolateLazy(function, SteppedIterator::new);
  }

  /** Like {@link #isolateIterator}, for a function that returns a stream. */
  public <A extends @Nullable Object, T extends @Nullable Object>
      Function<A, Stream<T>> isolateStream(Function<? super A, ? extends Stream<T>> function) {
    return this.<A, Stream<T>>isolateLazy(function, SteppedSpliterator::stream);
  }

  private <A extends @Nullable Object, L> Function<A, L> isolateLazy(
      Function<? super A, ? extends L> function, BiFunction<L, Stepping, L> stepped) {
    requireNonNull(function, "function");
    return argument -> {
      Stepping isolation = contents.isolation();
      return stepped.apply(isolation.<L>step(() -> function.apply(argument)), isolation);
    };
  }

  @Override
  public int size() {
    return contents.read().size();
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    return contents.read().find(key) != null;
  }

  @Override
  public @Nullable V get(@Nullable Object key) {
    PersistentMap.Leaf<K, V> found = contents.read().find(key);
    return found == null ? null : found.value;
  }

  @Override
  public @Nullable V put(K key, V value) {
    V earlier = get(key);
    contents.write(contents.read().with(key, value));
    return earlier;
  }

  @Override
  public @Nullable V remove(@Nullable Object key) {
    V earlier = get(key);
    contents.write(contents.read().without(key));
    return earlier;
  }

  @Override
  public void clear() {
    contents.write(PersistentMap.<K, V>empty());
  }

  @Override
  public Set<Entry<K, V>> entrySet() {
    return new MapViews<K, V>(this, contents).entries();
  }

  @Override
  public Set<K> keySet() {
    return new MapViews<K, V>(this, contents).keys();
  }

  @Override
  public Collection<V> values() {
    return new MapViews<K, V>(this, contents).values();
  }
}
