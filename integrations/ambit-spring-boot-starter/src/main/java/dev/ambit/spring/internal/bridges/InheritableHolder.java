package dev.ambit.spring.internal.bridges;

import dev.ambit.spring.internal.PrivateMember;
import org.jspecify.annotations.Nullable;

/**
 * Tells in which of its two thread-locals one of Spring's holders has a value. Its setter needs
 * that, and its getter does not say.
 */
public record InheritableHolder(@Nullable ThreadLocal<?> inheritable) {
  public static InheritableHolder of(Class<?> holder, String field) {
    return new InheritableHolder(
        (ThreadLocal<?>)
            PrivateMember.field(
                    holder,
                    field,
                    ThreadLocal.class,
                    "new threads stop inheriting its value after a hand-off")
                .get(null));
  }

  public boolean has(@Nullable Object value) {
    return value != null && inheritable != null && inheritable.get() == value;
  }
}
