package dev.ambit.spring.internal.bridges;

import dev.ambit.spi.Bridge;
import dev.ambit.spi.Bridges;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Keeps bridges registered while any application in the JVM wants them, as cached test contexts do.
 */
final class RegisteredBridges implements AutoCloseable {
  private static final Map<Bridge<?, ?>, Integer> USERS = new HashMap<>();

  private final List<Bridge<?, ?>> own = new ArrayList<>();

  RegisteredBridges(List<Bridge<?, ?>> bridges) {
    synchronized (USERS) {
      for (Bridge<?, ?> bridge : bridges) {
        // One that the user has registered is the user's to remove.
        if (Bridges.register(bridge) || USERS.containsKey(bridge)) {
          USERS.merge(bridge, 1, Integer::sum);
          own.add(bridge);
        }
      }
    }
  }

  @Override
  public void close() {
    synchronized (USERS) {
      for (Bridge<?, ?> bridge : own) {
        if (USERS.merge(bridge, -1, Integer::sum) == 0) {
          USERS.remove(bridge);
          Bridges.unregister(bridge);
        }
      }
      own.clear();
    }
  }
}
