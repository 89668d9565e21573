package dev.ambit.scope;

import dev.ambit.internal.PersistentMap;
import org.jspecify.annotations.Nullable;

/**
 * All of a scope's state, immutable so that one compare-and-set moves it on.
 *
 * @param users frames, holds and running factories
 * @param listed the newest slot, while there are so few that a list is quickest
 * @param indexed all the slots, once there are more
 */
record ScopeState(
    Phase phase,
    int users,
    @Nullable InstanceSlot listed,
    @Nullable PersistentMap<Object, InstanceSlot> indexed,
    @Nullable Cleanup cleanups,
    @Nullable Runnable afterClose) {
  static final ScopeState UNUSED = new ScopeState(Phase.LIVE, 0, null, null, null, null);
  static final ScopeState ENTERED = UNUSED.plusUsers(1);
  static final ScopeState CLOSED = new ScopeState(Phase.CLOSED, 0, null, null, null, null);

  private static final int LONGEST_LIST = 8;

  enum Phase {
    LIVE,
    ENDED,
    CLOSING,
    CLOSED
  }

  boolean isOpen() {
    return phase == Phase.LIVE || phase == Phase.ENDED;
  }

  /** For one of its users: another user may still add a cleanup. */
  boolean hasCleanup() {
    return cleanups != null || users > 1;
  }

  @Nullable InstanceSlot find(Object key) {
    if (indexed != null) {
      PersistentMap.Leaf<Object, InstanceSlot> leaf = indexed.find(key);
      return leaf == null ? null : leaf.value;
    }
    for (InstanceSlot slot = listed; slot != null; slot = slot.older) {
      if (key == slot.key || key.equals(slot.key)) {
        return slot;
      }
    }
    return null;
  }

  /** Adds a slot, over any failed one for its key. Its factory counts as a user. */
  ScopeState claimed(InstanceSlot slot) {
    int length = 0;
    for (InstanceSlot other = listed; other != null; other = other.older) {
      length++;
    }
    if (indexed == null && length < LONGEST_LIST) {
      slot.older = listed;
      return new ScopeState(phase, users + 1, slot, null, cleanups, afterClose);
    }
    PersistentMap<Object, InstanceSlot> index = indexed == null ? PersistentMap.empty() : indexed;
    for (InstanceSlot other = listed; other != null; other = other.older) {
      index = index.find(other.key) == null ? index.with(other.key, other) : index;
    }
    slot.older = null;
    return new ScopeState(phase, users + 1, null, index.with(slot.key, slot), cleanups, afterClose);
  }

  /** Records the end of a slot's factory. */
  ScopeState settled(InstanceSlot slot, boolean made, @Nullable Cleanup cleanup) {
    PersistentMap<Object, InstanceSlot> index =
        !made && indexed != null && find(slot.key) == slot ? indexed.without(slot.key) : indexed;
    return new ScopeState(
        phaseWith(phase, users - 1),
        users - 1,
        listed,
        index,
        cleanup == null ? cleanups : cleanup.over(cleanups),
        afterClose);
  }

  ScopeState plusUsers(int change) {
    return moved(phase, change);
  }

  ScopeState moved(Phase to, int change) {
    return new ScopeState(
        phaseWith(to, users + change), users + change, listed, indexed, cleanups, afterClose);
  }

  ScopeState withoutCleanups() {
    return new ScopeState(phase, users, listed, indexed, null, afterClose);
  }

  ScopeState thenRunning(Runnable action) {
    Runnable earlier = afterClose;
    Runnable both =
        earlier == null
            ? action
            : () -> {
              try {
                earlier.run();
              } finally {
                action.run();
              }
            };
    return new ScopeState(phase, users, listed, indexed, cleanups, both);
  }

  void emptySlots() {
    for (InstanceSlot slot = listed; slot != null; slot = slot.older) {
      slot.empty();
    }
    if (indexed != null) {
      indexed.iterator().forEachRemaining(leaf -> leaf.value.empty());
    }
  }

  /** An ended scope begins to close when its last user leaves. */
  private static Phase phaseWith(Phase phase, int users) {
    return phase == Phase.ENDED && users == 0 ? Phase.CLOSING : phase;
  }
}
