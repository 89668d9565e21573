package dev.ambit.spring.internal.bridges;

import dev.ambit.spring.internal.PrivateMember;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * One of Spring's holders, which has a plain and an inheritable thread-local. Its getter does not
 * say which has the value. Its setter removes their entries, which each hand-off would then make
 * anew.
 */
public final class SpringHolder<T> {
  private final Supplier<@Nullable T> getter;
  private final BiConsumer<@Nullable T, Boolean> setter;
  private final @Nullable ThreadLocal<@Nullable T> plain;
  private final @Nullable ThreadLocal<@Nullable T> inheritable;

  /**
   * @param field the plain one's name, from which Spring makes the other's
   */
  public SpringHolder(
      Class<?> holder,
      String field,
      Supplier<@Nullable T> getter,
      BiConsumer<@Nullable T, Boolean> setter) {
    this.getter = getter;
    this.setter = setter;
    plain = local(holder, field, "hand-offs are a little slower");
    inheritable =
        local(
            holder,
            "inheritable" + StringUtils.capitalize(field),
            "new threads stop inheriting its value after a hand-off");
  }

  @SuppressWarnings("unchecked") // the holder keeps nothing else there
  private @Nullable ThreadLocal<@Nullable T> local(Class<?> holder, String field, String loss) {
    return (ThreadLocal<@Nullable T>)
        PrivateMember.field(holder, field, ThreadLocal.class, loss).get(null);
  }

  public @Nullable T get() {
    return getter.get();
  }

  /** Tells whether new threads inherit the holder's present value. */
  public boolean isInheritable(T value) {
    return (plain == null || plain.get() != value)
        && inheritable != null
        && inheritable.get() == value;
  }

  public void set(@Nullable T value, boolean inherited) {
    if (plain == null || inheritable == null || inherited) {
      setter.accept(value, inherited);
      return;
    }
    // An inheritable value is hidden by a plain one, and Spring's setter leaves none behind it.
    if (plain.get() == null) {
      inheritable.set(null);
    }
    plain.set(value);
  }
}
