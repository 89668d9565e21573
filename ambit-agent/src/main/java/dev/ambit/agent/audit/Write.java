package dev.ambit.agent.audit;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Where a value came from.
 *
 * @param unit null if it was set outside any unit of work, or by Ambit
 */
record Write(
    Watched place, WeakReference<Object> value, @Nullable AuditedUnit unit, String line, How how) {
  enum How {
    SET,
    /** Ambit put it there, so it is of the unit whose context the thread is in. */
    CARRIED,
    /** The thread that made this one had it. */
    INHERITED,
    /** It is kept to save making it again. */
    CACHED
  }

  Write as(@Nullable AuditedUnit owner, How otherwise) {
    return new Write(place, value, owner, line, otherwise);
  }
}
