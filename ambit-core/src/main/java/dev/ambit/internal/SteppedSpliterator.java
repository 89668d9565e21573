package dev.ambit.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Steps a spliterator. Each element is handed to the consumer after the step that made it. */
public final class SteppedSpliterator<T extends @Nullable Object> implements Spliterator<T> {
  private final Spliterator<T> source;
  private final Stepping stepping;

  public SteppedSpliterator(Spliterator<T> source, Stepping stepping) {
    this.source = requireNonNull(source, "spliterator");
    this.stepping = stepping;
  }

  public static <T extends @Nullable Object> Stream<T> stream(Stream<T> source, Stepping stepping) {
    requireNonNull(source, "stream");
    Spliterator<T> elements =
        new SteppedSpliterator<T>(stepping.step(source::spliterator), stepping);
    return StreamSupport.stream(elements, source.isParallel())
        .onClose(() -> stepping.cleanUp(source::close));
  }

  @Override
  public boolean tryAdvance(Consumer<? super T> action) {
    requireNonNull(action, "action");
    List<T> made = new ArrayList<>(1);
    boolean advanced = stepping.step(() -> source.tryAdvance(made::add));
    made.forEach(action);
    return advanced;
  }

  @Override
  public @Nullable Spliterator<T> trySplit() {
    Spliterator<T> part = stepping.<@Nullable Spliterator<T>>step(source::trySplit);
    return part == null ? null : new SteppedSpliterator<T>(part, stepping.fork());
  }

  // A late-binding source may start its work in any of these.

  @Override
  public long estimateSize() {
    return stepping.step(source::estimateSize);
  }

  @Override
  public int characteristics() {
    return stepping.step(source::characteristics);
  }

  @Override
  public @Nullable Comparator<? super T> getComparator() {
    return stepping.<@Nullable Comparator<? super T>>step(source::getComparator);
  }
}
