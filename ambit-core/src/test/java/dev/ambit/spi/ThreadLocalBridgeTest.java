package dev.ambit.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.ambit.Context;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.testing.Threads;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"ThreadLocalUsage", "UnnecessaryStringBuilder"})
class ThreadLocalBridgeTest {
  static final ThreadLocal<String> TENANT = new ThreadLocal<>();
  static final ThreadLocal<List<String>> NOTES = ThreadLocal.withInitial(ArrayList::new);

  @BeforeEach
  void register() {
    assertThat(Bridges.register(Bridges.of(TENANT))).isTrue();
    assertThat(Bridges.register(Bridges.of(NOTES))).isTrue();
  }

  @AfterEach
  void unregister() {
    Bridges.unregister(Bridges.of(TENANT));
    Bridges.unregister(Bridges.of(NOTES));
    TENANT.remove();
    NOTES.remove();
  }

  @Test
  void aValueTravelsAndIsHiddenFromWorkThatHadNone() {
    Callable<String> nobodys = Context.capture().wrap(TENANT::get);
    TENANT.set("acme");
    assertThat(Threads.callElsewhere(Context.capture().wrap(TENANT::get))).isEqualTo("acme");
    assertThatCode(() -> assertThat(nobodys.call()).isNull()).doesNotThrowAnyException();
    assertThat(TENANT.get()).isEqualTo("acme");
  }

  @Test
  void twoRequestsOfOneThreadDoNotShareAnInitialValue() {
    try (RunningLifespan running = Lifespan.builder().build().start()) {
      Callable<List<String>> firstsTask =
          running.call(
              () -> {
                NOTES.get().add("first");
                return Context.capture().wrap(NOTES::get);
              });
      running.run(() -> NOTES.get().add("second"));
      assertThat(Threads.callElsewhere(firstsTask)).containsExactly("first");
    }
  }

  static <T> List<T> seenByTwoRuns(ThreadLocal<T> local, Bridge<?, ?> bridge, T value) {
    Bridges.register(bridge);
    local.set(value);
    try {
      Callable<T> read = Context.capture().wrap(local::get);
      return List.of(Threads.callElsewhere(read), Threads.callElsewhere(read));
    } finally {
      Bridges.unregister(bridge);
      local.remove();
    }
  }

  @Test
  void eachRunCopiesACollectionThatIsNotThreadSafeAndSharesAnyOtherValue() {
    ThreadLocal<Object> local = new ThreadLocal<>();
    for (Object unsafe :
        List.of(
            new ArrayList<>(List.of(1)),
            new java.util.LinkedHashSet<>(List.of(1)),
            new java.util.TreeMap<>(Map.of(1, 2)),
            new java.util.ArrayDeque<>(List.of(1)),
            new PriorityQueue<>(List.of(1)))) {
      List<Object> seen = seenByTwoRuns(local, Bridges.of(local), unsafe);
      assertThat(seen)
          .allSatisfy(
              copy ->
                  assertThat(copy)
                      .isNotSameAs(unsafe)
                      .hasSameClassAs(unsafe)
                      .hasToString(unsafe.toString()));
      assertThat(seen.get(0)).isNotSameAs(seen.get(1));
    }
    for (Object safe : List.of(new ConcurrentHashMap<>(), List.of(1), new StringBuilder())) {
      assertThat(seenByTwoRuns(local, Bridges.of(local), safe))
          .allSatisfy(seen -> assertThat(seen).isSameAs(safe));
    }
    Map<String, Object> nested = new HashMap<>(Map.of("keys", new ArrayList<>()));
    nested.put("itself", nested);
    assertThat(((Map<?, ?>) seenByTwoRuns(local, Bridges.of(local), nested).get(0)).get("keys"))
        .isNotSameAs(nested.get("keys"));
  }

  @Test
  void childValueOrTheUsersOwnWayComesFirst() {
    ThreadLocal<String> inheritable =
        new InheritableThreadLocal<>() {
          @Override
          protected String childValue(String parents) {
            return parents + "'s child";
          }
        };
    assertThat(seenByTwoRuns(inheritable, Bridges.of(inheritable), "a")).containsOnly("a's child");
    ThreadLocal<StringBuilder> text = new ThreadLocal<>();
    StringBuilder own = new StringBuilder("a");
    assertThat(seenByTwoRuns(text, Bridges.of(text, StringBuilder::new), own))
        .allSatisfy(copy -> assertThat(copy).isNotSameAs(own).hasToString("a"));
  }
}
