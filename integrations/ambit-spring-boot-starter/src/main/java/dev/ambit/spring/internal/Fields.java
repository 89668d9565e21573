package dev.ambit.spring.internal;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;

/** Reaches the fields of Spring's objects that have a setter and no getter, or neither. */
public final class Fields {
  private Fields() {}

  public static @Nullable Object get(Object owner, String name) {
    return new DirectFieldAccessor(owner).getPropertyValue(name);
  }

  public static void set(Object owner, String name, Object value) {
    new DirectFieldAccessor(owner).setPropertyValue(name, value);
  }
}
