package dev.ambit.scope;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Waits for another thread's factory, unless that would never end.
 *
 * <p>A factory is held up by its own thread's wait. It may also be held up by the wait of a task
 * that it started, but nothing shows whether it waits for that task. So a cycle of the first sort
 * fails at once, and one of the second only after the factory's thread has stayed parked a while.
 */
final class FactoryWaits {
  private static final long SLICE_MILLIS = 50;
  private static final int SLICES_OF_DOUBT = 20;

  /** Only threads that are blocked on a factory are here. */
  private static final Set<Wait> WAITING = ConcurrentHashMap.newKeySet();

  private FactoryWaits() {}

  private record Wait(Thread thread, @Nullable InstanceSlot inside, InstanceSlot target) {
    /** Returns the keys from {@code making} down to this wait, or none if it is not below that. */
    List<Object> below(InstanceSlot making, boolean throughTasks) {
      Deque<Object> keys = new ArrayDeque<>();
      InstanceSlot link = inside;
      for (; link != null && link != making; link = link.parent) {
        keys.push(link.key);
      }
      Thread maker = making.maker();
      boolean heldUp =
          maker == thread || (throughTasks && link != null && maker != null && isParked(maker));
      if (!heldUp) {
        return List.of();
      }
      keys.push(making.key);
      return link == null ? List.of(making.key) : List.copyOf(keys);
    }
  }

  static void await(InstanceSlot target) {
    Wait mine = new Wait(Thread.currentThread(), InstanceSlot.MAKING.get(), target);
    WAITING.add(mine);
    try {
      int doubt = 0;
      do {
        failOn(cycle(mine, mine, false, new HashSet<>()), "");
        List<Object> suspected = cycle(mine, mine, true, new HashSet<>());
        doubt = suspected.isEmpty() ? 0 : doubt + 1;
        if (doubt > SLICES_OF_DOUBT) {
          failOn(
              suspected,
              " It runs through a task that one of the factories started and seems to wait for.");
        }
      } while (!target.await(SLICE_MILLIS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ScopeException(
          "Interrupted while another thread was making " + ScopeException.nameOf(target.key) + ".",
          e);
    } finally {
      WAITING.remove(mine);
    }
  }

  /** Returns the keys on a path from what {@code from} waits for to {@code goal}, or none. */
  private static List<Object> cycle(Wait from, Wait goal, boolean throughTasks, Set<Wait> seen) {
    for (Wait next : WAITING) {
      List<Object> step = next.below(from.target, throughTasks);
      if (!step.isEmpty() && seen.add(next)) {
        List<Object> rest =
            next.equals(goal) ? List.of(goal.target.key) : cycle(next, goal, throughTasks, seen);
        if (!rest.isEmpty()) {
          return Stream.concat(step.stream(), rest.stream()).toList();
        }
      }
    }
    return List.of();
  }

  private static boolean isParked(Thread thread) {
    Thread.State state = thread.getState();
    return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
  }

  private static void failOn(List<Object> cycle, String note) {
    if (!cycle.isEmpty()) {
      throw new ScopeException(
          "These components' factories form a cycle: %s.%s\nLet one of them ask for the other when it is used, not while it is made."
              .formatted(
                  cycle.stream().map(ScopeException::nameOf).collect(Collectors.joining(" -> ")),
                  note),
          null);
    }
  }
}
