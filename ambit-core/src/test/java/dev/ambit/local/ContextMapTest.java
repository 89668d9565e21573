package dev.ambit.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.CleanThread;
import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.concurrent.ContextFutures;
import dev.ambit.testing.Garbage;
import dev.ambit.testing.Threads;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanThread.class)
class ContextMapTest {
  final ContextMap<String, String> map = ContextMap.named("map");
  final ContextVar<String> other = ContextVar.withDefault("other", "unset");

  static void inRequest(Runnable body) {
    Context.empty().run(body);
  }

  @Test
  void entriesAreLocalToTheContextAndTheMapAndCrossHops() {
    inRequest(
        () -> {
          map.put("a", "1");
          assertThat(ContextMap.named("map")).isEmpty();
          assertThat(Threads.callElsewhere(map::size)).isZero();
          assertThat(ContextFutures.supplyAsync(() -> map.put("a", "2")).join()).isEqualTo("1");
          assertThat(map).isEqualTo(Map.of("a", "1"));
        });
    assertThat(map).isEmpty();
  }

  @Test
  void initialContentsAreCopiedAndSeenFromEveryThread() {
    Map<String, String> initial = new HashMap<>(Map.of("a", "1"));
    ContextMap<String, String> seeded = ContextMap.named("seeded", initial);
    initial.clear();
    inRequest(
        () -> {
          seeded.remove("a");
          assertThat(seeded).isEmpty();
          assertThat(Threads.callElsewhere(() -> seeded.get("a"))).isEqualTo("1");
        });
  }

  @Test
  void removingAnInheritedEntryHidesItUntilTheFrameEnds() {
    Runnable inner =
        () -> {
          assertThat(map.remove("a")).isEqualTo("outer");
          assertThat(map.remove("a")).isNull();
          map.put("a", "inner");
          map.remove("a");
          assertThat(map).isEmpty();
          map.put("b", "inner");
        };
    inRequest(
        () -> {
          map.put("a", "outer");
          Context.capture().run(inner);
          map.runIsolated(inner);
          assertThat(map).isEqualTo(Map.of("a", "outer"));
        });
  }

  @Test
  void removedKeysAreCollectedAndAnEmptiedMapLeavesTheThreadIdle() {
    ContextMap<Object, Object> keyed = ContextMap.named("keyed");
    keyed.put("kept", 1);
    List<WeakReference<Object>> keys =
        Stream.generate(Object::new)
            .limit(1000)
            .map(
                key -> {
                  keyed.put(key, 1);
                  keyed.remove(key);
                  return new WeakReference<>(key);
                })
            .toList();
    Garbage.awaitCollected(keys);
    keyed.remove("kept");
  }

  @Test
  void manyCollidingAndNestedWritesAgreeWithAHashMap() {
    record Key(int id) {
      @Override
      public int hashCode() {
        return Integer.reverse(id / 3) ^ (id % 7 == 0 ? id : 0);
      }
    }
    ContextMap<Key, Integer> real = ContextMap.named("real");
    Map<Key, Integer> model = new HashMap<>();
    Random random = new Random(42);
    inRequest(
        () -> {
          for (int i = 0; i < 50_000; i++) {
            Key key = new Key(random.nextInt(2000));
            if (random.nextInt(5) < (i < 25_000 ? 1 : 4)) {
              assertThat(real.remove(key)).isEqualTo(model.remove(key));
            } else {
              assertThat(real.put(key, i)).isEqualTo(model.put(key, i));
            }
            if (i % 1000 == 0) {
              real.runIsolated(() -> real.keySet().removeIf(any -> random.nextBoolean()));
              assertThat(new HashMap<>(real)).isEqualTo(model).hasSize(real.size());
            }
          }
        });
  }

  @Test
  void aStreamListsItsMakersEntriesWhereverItRuns() {
    Stream<String> values =
        Context.empty()
            .call(
                () -> {
                  map.put("a", "mine");
                  return map.values().stream();
                });
    inRequest(
        () -> {
          map.put("a", "another request's");
          assertThat(values).containsExactly("mine");
        });
  }

  @Test
  void anIsolatedBlockUndoesOnlyItsOwnMapEvenWhenItThrows() {
    inRequest(
        () -> {
          assertThatThrownBy(
                  () ->
                      map.callIsolated(
                          () -> {
                            map.put("a", "inner");
                            other.set("kept");
                            throw new IOException();
                          }))
              .isInstanceOf(IOException.class);
          assertThat(map).isEmpty();
          assertThat(other.get()).isEqualTo("kept");
        });
  }

  @Test
  void aWrappedFunctionIsReentrantAndSeesItsCallerAtCallTime() {
    AtomicReference<Function<Integer, String>> descend = new AtomicReference<>();
    descend.set(
        map.isolateFunction(
            depth -> {
              map.merge("path", "/" + depth, String::concat);
              return (depth == 0 ? "" : descend.get().apply(depth - 1) + " ") + map.get("path");
            }));
    inRequest(
        () -> {
          map.put("path", "root");
          assertThat(descend.get().apply(1)).isEqualTo("root/1/0 root/1");
          map.isolate(map::clear).run();
          assertThat(map).containsEntry("path", "root");
        });
  }

  @Test
  void anAsyncFunctionKeepsItsEntriesAndItsCallersStagesDoNotSeeThem() {
    CompletableFuture<String> reply = new CompletableFuture<>();
    Function<String, CompletableFuture<String>> fetch =
        map.isolateAsync(
            value -> {
              map.put("a", value);
              CompletableFuture<String> plain = new CompletableFuture<>();
              var unused = ContextFutures.wrap(reply).thenRun(() -> plain.complete(map.get("a")));
              return plain;
            });
    CompletableFuture<String> result =
        Context.empty()
            .call(
                () -> {
                  map.put("a", "caller");
                  return fetch.apply("function").thenApply(inner -> inner + " " + map.get("a"));
                });
    reply.complete("");
    assertThat(result).isCompletedWithValue("function caller");
  }

  @Test
  void aLazyResultKeepsItsEntriesBetweenStepsAndSharesOtherVariables() {
    List<String> closedWith = new ArrayList<>();
    Function<String, Stream<String>> generator =
        seed -> {
          map.put("a", seed);
          return Stream.generate(() -> map.merge("a", other.get(), String::concat))
              .onClose(() -> closedWith.add(map.get("a")));
        };
    inRequest(
        () -> {
          Iterator<String> iterator =
              map.isolateIterator(generator.andThen(Stream::iterator)).apply("i");
          try (Stream<String> stream = map.isolateStream(generator).apply("s")) {
            other.set("1");
            assertThat(iterator.next()).isEqualTo("i1");
            other.set("2");
            assertThat(iterator.next()).isEqualTo("i12");
            assertThat(stream.limit(2).map(element -> element + map.size()))
                .containsExactly("s20", "s220");
          }
          assertThat(closedWith).containsExactly("s22");
          assertThat(map).isEmpty();
        });
  }
}
