package dev.ambit.spring.internal.beans;

import org.jspecify.annotations.Nullable;

/** One bean in one of Ambit's scopes, and how it is destroyed. */
public class ScopedBean implements AutoCloseable {
  volatile @Nullable Object bean;
  volatile @Nullable Runnable destruction;

  /** A scope keeps each key for good, so the bean that follows a removed one has the next key. */
  volatile boolean removed;

  @Override
  public void close() {
    Runnable callback = destruction;
    bean = null;
    destruction = null;
    if (callback != null) {
      callback.run();
    }
  }
}
