package dev.ambit.boundary.internal;

import dev.ambit.Context;
import org.jspecify.annotations.Nullable;

/** Learns of each unit of work as it begins, as a recorder does. */
@FunctionalInterface
public interface BoundaryListener {
  /**
   * Called on the admitting thread, before the work runs. What it throws is logged.
   *
   * @param origin the transport's own object for the work, which may be recycled after its end
   * @return {@link UnitOfWork#context()}, with whatever the listener adds to it
   */
  Context begun(UnitOfWork work, @Nullable Object origin);
}
