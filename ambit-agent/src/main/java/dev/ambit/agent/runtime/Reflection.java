package dev.ambit.agent.runtime;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads other classes' fields. The runtime is in {@code java.base}, to which everything is open.
 */
public final class Reflection {
  private static final ClassValue<Field[]> FIELDS =
      new ClassValue<>() {
        @Override
        protected Field[] computeValue(Class<?> type) {
          List<Field> found = new ArrayList<>();
          try {
            for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
              for (Field field : owner.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())
                    && !field.getType().isPrimitive()
                    && field.trySetAccessible()) {
                  found.add(field);
                }
              }
            }
          } catch (LinkageError aFieldsTypeIsAbsent) {
            // The fields found so far will do.
          }
          return found.toArray(new Field[0]);
        }
      };

  private Reflection() {}

  /** Returns the instance fields that hold objects, inherited ones included. */
  public static Field[] fieldsOf(Class<?> type) {
    return FIELDS.get(type);
  }

  /** Returns null if there is no such field. */
  public static @Nullable Object read(Object owner, String name) {
    for (Field field : fieldsOf(owner.getClass())) {
      if (field.getName().equals(name)) {
        return read(owner, field);
      }
    }
    return null;
  }

  public static @Nullable Object read(Object owner, Field field) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new LinkageError(field + " was made accessible", e);
    }
  }
}
