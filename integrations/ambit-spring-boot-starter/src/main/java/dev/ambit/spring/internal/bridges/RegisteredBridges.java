package dev.ambit.spring.internal.bridges;

import dev.ambit.ContextVar;
import dev.ambit.Operation;
import dev.ambit.internal.BridgedState;
import dev.ambit.spi.Bridge;
import dev.ambit.spi.Bridges;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.beans.factory.BeanFactory;

/**
 * One application's bridges. Each stays registered while any application in the JVM wants it, as
 * cached test contexts do, and applies only to the work of those that want it.
 */
public final class RegisteredBridges implements AutoCloseable {
  /** Lifespan state. */
  public static final ContextVar<RegisteredBridges> CURRENT = ContextVar.named("ambit.bridges");

  private static final List<RegisteredBridges> RUNNING = new ArrayList<>();

  /** Those that some running application wants, and another does not. */
  private static volatile Set<Object> disputed = Set.of();

  private volatile Set<Bridge<?, ?>> own = Set.of();

  RegisteredBridges() {}

  public static RegisteredBridges of(BeanFactory beans) {
    return beans.getBean("ambitRegisteredBridges", RegisteredBridges.class);
  }

  /** Captures as this application, unless the calling thread works for another. */
  public <T> T capturing(Operation<T, RuntimeException> capture) {
    return disputed.isEmpty() || CURRENT.isBound()
        ? capture.call()
        : CURRENT.callWith(this, capture);
  }

  void register(List<Bridge<?, ?>> bridges) {
    synchronized (RUNNING) {
      // One that the user has registered is the user's to remove.
      own =
          bridges.stream()
              .filter(bridge -> Bridges.register(bridge) || isWanted(bridge))
              .collect(Collectors.toSet());
      RUNNING.add(this);
      settle();
    }
  }

  @Override
  public void close() {
    synchronized (RUNNING) {
      if (RUNNING.remove(this)) {
        own.stream().filter(bridge -> !isWanted(bridge)).forEach(Bridges::unregister);
        settle();
      }
    }
  }

  private static boolean isWanted(Bridge<?, ?> bridge) {
    return RUNNING.stream().anyMatch(each -> each.own.contains(bridge));
  }

  private static void settle() {
    disputed =
        RUNNING.stream()
            .flatMap(each -> each.own.stream())
            .filter(bridge -> RUNNING.stream().anyMatch(each -> !each.own.contains(bridge)))
            .collect(Collectors.toSet());
    BridgedState.limit(
        disputed.isEmpty()
            ? null
            : bridge ->
                !CURRENT.isBound()
                    || !disputed.contains(bridge)
                    || CURRENT.get().own.contains(bridge));
  }
}
