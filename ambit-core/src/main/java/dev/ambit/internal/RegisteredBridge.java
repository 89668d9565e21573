package dev.ambit.internal;

import org.jspecify.annotations.Nullable;

/** A registered bridge as the engine sees it, which keeps the engine free of the SPI package. */
public interface RegisteredBridge {
  @Nullable Object capture(CaptureReason reason);

  /** As {@link ComparingBridge#stillHas}. */
  boolean stillHas(@Nullable Object state);

  /** Returns null unless the bridge wants the stack of a hop. */
  HandOffStack.@Nullable Reader stackReader();

  /** Returns the bridge as it was registered. */
  Object bridge();

  @Nullable Object install(@Nullable Object state);

  void restore(@Nullable Object earlier);
}
