package dev.ambit.toolbar.internal.recording;

import dev.ambit.UnboundVariableException;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;

/** Hears of the reads that fail on a thread with no context. */
record LostReads(Strays strays) implements dev.ambit.spi.Observer {
  private static final Set<Throwable> HEARD =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  @Override
  public void lostContext(UnboundVariableException failure) {
    HEARD.add(failure);
    strays.noteRead(failure);
  }

  static boolean include(Throwable failure) {
    return HEARD.contains(failure);
  }
}
