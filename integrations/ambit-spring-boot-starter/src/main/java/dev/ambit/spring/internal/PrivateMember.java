package dev.ambit.spring.internal;

import dev.ambit.internal.Log;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * The one way to a member that its host does not make public. It is checked when it is looked up.
 * If this version of the host lacks it, that is logged once, and the caller leaves the host alone.
 */
public final class PrivateMember {
  private static final ClassValue<Map<String, PrivateMember>> KNOWN =
      new ClassValue<>() {
        @Override
        protected Map<String, PrivateMember> computeValue(Class<?> owner) {
          return new ConcurrentHashMap<>();
        }
      };

  private final @Nullable AccessibleObject member;

  private PrivateMember(@Nullable AccessibleObject member) {
    this.member = member;
  }

  /** Finds a field. {@code loss} says what a user will notice if it is missing. */
  public static PrivateMember field(
      Class<?> owner, String name, @Nullable Class<?> type, String loss) {
    return find(owner, name, loss, () -> ReflectionUtils.findField(owner, name, type));
  }

  /** Finds a method that takes no argument. */
  public static PrivateMember method(Class<?> owner, String name, String loss) {
    return find(owner, name, loss, () -> ReflectionUtils.findMethod(owner, name));
  }

  private static PrivateMember find(
      Class<?> owner, String name, String loss, Supplier<@Nullable AccessibleObject> lookUp) {
    return KNOWN
        .get(owner)
        .computeIfAbsent(
            name,
            unused -> {
              AccessibleObject found = lookUp.get();
              if (found != null && found.trySetAccessible()) {
                return new PrivateMember(found);
              }
              Log.warn(
                  "Ambit cannot reach '%s' in this version of %s, so %s. Use a newer Ambit."
                      .formatted(name, owner.getName(), loss));
              return new PrivateMember(null);
            });
  }

  /** Returns each field of a class and its superclasses that is wanted, and can be opened. */
  public static List<PrivateMember> fields(Class<?> owner, ReflectionUtils.FieldFilter wanted) {
    List<PrivateMember> found = new ArrayList<>();
    ReflectionUtils.doWithFields(
        owner,
        field -> found.add(new PrivateMember(field)),
        field -> wanted.matches(field) && field.trySetAccessible());
    return found;
  }

  /**
   * Gives {@code to}, which is of {@code from}'s class or extends that, the same value in each
   * field.
   */
  public static void copyFields(Object from, Object to) {
    for (PrivateMember field :
        fields(from.getClass(), each -> !Modifier.isStatic(each.getModifiers()))) {
      field.set(to, field.get(from));
    }
  }

  public boolean exists() {
    return member != null;
  }

  /** Reads the field or calls the method. Returns null if it is missing. */
  public @Nullable Object get(@Nullable Object owner) {
    return member instanceof Field field
        ? ReflectionUtils.getField(field, owner)
        : member instanceof Method method ? ReflectionUtils.invokeMethod(method, owner) : null;
  }

  /** Does nothing if the field is missing. */
  public void set(Object owner, @Nullable Object value) {
    if (member instanceof Field field) {
      ReflectionUtils.setField(field, owner, value);
    }
  }
}
