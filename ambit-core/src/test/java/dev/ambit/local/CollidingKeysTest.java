package dev.ambit.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class CollidingKeysTest {
  static int comparisons;

  /** Several share a rank, and all share a hash code. */
  record Key(int id) implements Comparable<Key> {
    @Override
    public int hashCode() {
      return 0;
    }

    @Override
    public boolean equals(Object other) {
      comparisons++;
      return other instanceof Key key && key.id == id;
    }

    @Override
    public int compareTo(Key other) {
      comparisons++;
      return Integer.compare(id / 2, other.id / 2);
    }
  }

  @Test
  void theWorkGrowsWithTheLogarithm() {
    ContextMap<Key, Integer> map = ContextMap.named("map");
    comparisons = 0;
    map.runIsolated(
        () -> {
          for (int i = 0; i < 20_000; i++) {
            map.put(new Key(i), i);
          }
          for (int i = 0; i < 20_000; i++) {
            assertThat(map.remove(new Key(i))).isEqualTo(i);
          }
        });
    assertThat(comparisons / 40_000).isLessThan(100);
  }

  @Test
  @SuppressWarnings("JavaUtilDate")
  void keysOfMixedClassesBehaveAsInAHashMap() {
    Random random = new Random(7);
    ContextMap<Object, Integer> map = ContextMap.named("map");
    Map<Object, Integer> model = new HashMap<>();
    map.runIsolated(
        () -> {
          for (int i = 0; i < 20_000; i++) {
            long n = random.nextInt(40);
            Object key =
                Arrays.asList(
                        new Key((int) n),
                        n << 32 | n,
                        "\0".repeat((int) n),
                        null,
                        Set.of(),
                        new Date(n << 32 | n),
                        new java.sql.Date(n << 32 | n),
                        (int) n << 27)
                    .get(random.nextInt(8));
            Object same = key instanceof Date date ? "date " + date.getTime() : key;
            boolean puts = random.nextInt(i / 1000 % 2 == 0 ? 2 : 20) == 0;
            assertThat(puts ? map.put(key, i) : map.remove(key))
                .isEqualTo(puts ? model.put(same, i) : model.remove(same));
            assertThat(new HashSet<>(new ArrayList<>(map.values())))
                .isEqualTo(new HashSet<>(model.values()))
                .hasSize(map.size());
          }
        });
  }
}
