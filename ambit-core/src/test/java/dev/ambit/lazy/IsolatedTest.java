package dev.ambit.lazy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.CleanThread;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.testing.Threads;
import java.io.Closeable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Spliterator;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanThread.class)
class IsolatedTest {
  final ContextVar<String> v = ContextVar.withDefault("v", "nothing");
  final List<String> events = new CopyOnWriteArrayList<>();

  /** Adds a dot to the variable at each step, and returns it. */
  String grow() {
    v.set(v.get() + ".");
    return v.get();
  }

  class Cursor implements Iterator<String>, Closeable {
    final Supplier<String> step;
    int left = 2;

    Cursor(Supplier<String> step) {
      this.step = step;
    }

    @Override
    public boolean hasNext() {
      return left > 0;
    }

    @Override
    public String next() {
      left--;
      return step.get();
    }

    @Override
    public void close() {
      events.add("closed in " + v.get());
    }
  }

  Iterator<String> isolated(String start, Supplier<String> step) {
    return v.callWith(start, () -> Isolated.iterator(new Cursor(step)));
  }

  @Test
  void neitherSideSeesTheOthersWrites() {
    v.runWith(
        "start",
        () -> {
          Iterator<String> iterator = Isolated.iterator(new Cursor(this::grow));
          v.set("consumer");
          iterator.forEachRemaining(element -> events.add(element + " to " + v.get()));
        });
    assertThat(events)
        .containsExactly("start. to consumer", "start.. to consumer", "closed in start..");
  }

  @Test
  void tenProducersInterleavedAndMovedBetweenThreadsKeepTheirOwnValues() {
    List<Iterator<String>> producers =
        IntStream.range(0, 10).mapToObj(i -> isolated("p" + i, this::grow)).toList();
    for (int i = 0; i < 10; i++) {
      assertThat(producers.get(i).next()).isEqualTo("p" + i + ".");
    }
    for (int i = 0; i < 10; i++) {
      assertThat(Threads.callElsewhere(producers.get(i)::next)).isEqualTo("p" + i + "..");
    }
  }

  @Test
  void aFailureRunsTheCleanupOnceInTheProducersContext() throws Exception {
    Iterator<String> iterator =
        isolated(
            "start",
            () -> {
              throw new ArithmeticException(grow());
            });
    assertThatThrownBy(iterator::next).isInstanceOf(ArithmeticException.class);
    ((AutoCloseable) iterator).close();
    assertThat(iterator.hasNext()).isFalse();
    assertThatThrownBy(iterator::next).isInstanceOf(NoSuchElementException.class);
    assertThat(events).containsExactly("closed in start.");
  }

  @Test
  void aFrameOpenedInOneStepIsClosedByAnEarlyCloseOnAnotherThread() {
    List<Frame> frames = new ArrayList<>();
    Stream<Boolean> stream =
        v.callWith(
            "start",
            () ->
                Isolated.stream(
                    Stream.generate(() -> frames.add(v.bind("inner")))
                        .onClose(
                            () -> {
                              events.add(v.get());
                              frames.get(0).close();
                              events.add(v.get());
                            })));
    assertThat(stream.map(element -> v.get()).findFirst()).hasValue("nothing");
    Threads.runElsewhere(stream::close);
    assertThat(events).containsExactly("inner", "start");
  }

  @Test
  void aCloseCanUnblockAStepOnAnotherThread() {
    CountDownLatch inStep = new CountDownLatch(1);
    CountDownLatch closed = new CountDownLatch(1);
    Stream<String> stream =
        v.callWith(
            "start",
            () ->
                Isolated.stream(
                    Stream.generate(
                            () -> {
                              inStep.countDown();
                              Threads.pass(closed);
                              return v.get();
                            })
                        .onClose(
                            () -> {
                              events.add(v.get());
                              closed.countDown();
                            })));
    CompletableFuture<Optional<String>> first = CompletableFuture.supplyAsync(stream::findFirst);
    Threads.pass(inStep);
    stream.close();
    assertThat(first.join()).hasValue("start");
    assertThat(events).containsExactly("start");
  }

  @Test
  void aStreamIsLazyAndItsConsumersWritesStay() {
    Stream<String> stream =
        v.callWith(
            "start",
            () ->
                Isolated.stream(
                    Stream.of(2, 1).peek(n -> events.add(grow())).sorted().map(String::valueOf)));
    assertThat(events).isEmpty();
    v.runWith(
        "consumer",
        () -> {
          stream.forEach(element -> v.set(v.get() + element));
          assertThat(v.get()).isEqualTo("consumer12");
        });
    assertThat(events).containsExactly("start.", "start..");
  }

  @Test
  void everyPartOfAParallelStreamSeesTheContext() {
    Stream<String> stream =
        v.callWith(
            "acme",
            () -> Isolated.stream(IntStream.range(0, 5000).boxed().parallel().map(n -> v.get())));
    assertThat(stream.isParallel()).isTrue();
    assertThat(stream.toList()).hasSize(5000).containsOnly("acme");
  }

  @Test
  void aSpliteratorKeepsItsSourcesTraits() {
    Spliterator<String> source = new TreeSet<>(List.of("a", "b")).spliterator();
    Spliterator<String> isolated = Isolated.spliterator(source);
    assertThat(isolated.characteristics()).isEqualTo(source.characteristics());
    assertThat(isolated.getExactSizeIfKnown()).isEqualTo(2);
    assertThat(isolated.getComparator()).isNull();
  }

  @Test
  void aCloseDuringAnotherThreadsStepCanStillCloseTheProducersFrame() {
    List<Frame> frames = new ArrayList<>();
    CountDownLatch inStep = new CountDownLatch(1);
    Thread closer = Thread.currentThread();
    Stream<Boolean> stream =
        Isolated.stream(
            Stream.generate(
                    () -> {
                      inStep.countDown();
                      while (closer.getState() != Thread.State.TIMED_WAITING
                          || !events.contains("closing")) {
                        Thread.onSpinWait();
                      }
                      return frames.add(v.bind("inner"));
                    })
                .onClose(
                    () -> {
                      frames.get(0).close();
                      events.add("closed");
                    }));
    CompletableFuture<?> first = CompletableFuture.supplyAsync(stream::findFirst);
    Threads.pass(inStep);
    events.add("closing");
    stream.close();
    first.join();
    assertThat(events).containsExactly("closing", "closed");
  }
}
