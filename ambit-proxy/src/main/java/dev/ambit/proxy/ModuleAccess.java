package dev.ambit.proxy;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Modifier;

/** Reaches users' types across module boundaries, or says what to add to their descriptor. */
final class ModuleAccess {
  private static final Module OWN = ModuleAccess.class.getModule();

  private ModuleAccess() {}

  /** True for every type on the class path. */
  static boolean isOpen(Class<?> type) {
    return type.getModule().isOpen(type.getPackageName(), OWN);
  }

  static boolean isPublic(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && type.getModule().isExported(type.getPackageName());
  }

  static MethodHandles.Lookup inside(Class<?> type) {
    OWN.addReads(type.getModule());
    try {
      return MethodHandles.privateLookupIn(type, MethodHandles.lookup());
    } catch (IllegalAccessException e) {
      throw new IllegalArgumentException(
          "%s cannot be implemented from outside module %s, since not all of it is public and exported. Add 'opens %s to dev.ambit.proxy;' to that module."
              .formatted(type.getName(), type.getModule().getName(), type.getPackageName()),
          e);
    }
  }
}
