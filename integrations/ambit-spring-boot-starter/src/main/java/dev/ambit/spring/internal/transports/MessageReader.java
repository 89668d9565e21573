package dev.ambit.spring.internal.transports;

import dev.ambit.Context;

/** A bean that adds what a message brings to the context of its listener. */
public interface MessageReader {
  /** Returns {@code start} itself for a message of another kind. */
  Context read(Context start, Object message);
}
