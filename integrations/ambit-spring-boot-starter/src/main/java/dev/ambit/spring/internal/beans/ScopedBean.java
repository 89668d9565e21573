package dev.ambit.spring.internal.beans;

import org.jspecify.annotations.Nullable;

/** One bean in one of Ambit's scopes, and how it is destroyed. */
class ScopedBean implements AutoCloseable {
  @Nullable Object bean;
  @Nullable Runnable destruction;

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
