package dev.ambit.internal;

import org.jspecify.annotations.Nullable;

/**
 * The observers as the engine sees them, which keeps it free of the SPI package. A caller reads
 * {@link #current} and does nothing more if that is null.
 */
public abstract class EngineObserver {
  @SuppressWarnings("NonFinalStaticField")
  public static volatile @Nullable EngineObserver current;

  public abstract void bound(Object variable, @Nullable Object value);

  public abstract void unbinding(Object variable);

  public abstract void lostContext(RuntimeException failure);

  public abstract boolean wantsFrames();

  public abstract void frameClosing(Throwable opened);

  public abstract void frameFailing(Throwable failure);

  public abstract void frameLeaked(String description, @Nullable Throwable opened);

  public abstract void componentMade(String scope, String name, long nanos);

  public abstract void componentClosed(
      String scope, String name, long nanos, @Nullable Throwable failure);
}
