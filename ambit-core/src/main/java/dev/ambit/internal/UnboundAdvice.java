package dev.ambit.internal;

import java.util.Optional;

/** A bound value that knows a likely reason for another variable to be missing beside it. */
public interface UnboundAdvice {
  /** Returns a line for the error message. */
  Optional<String> whenUnbound();
}
