package dev.ambit.scope;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds or makes a scope's instances. */
interface Instances {
  <T> T get(Object key, Supplier<? extends T> factory, @Nullable Consumer<? super T> cleanup);
}
