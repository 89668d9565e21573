package dev.ambit.spring.internal;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ClassUtils;

/** Recognises Mockito's mocks and spies. A test that verifies one must find it untouched. */
public final class Mocks {
  private static final ClassLoader LOADER = Mocks.class.getClassLoader();
  private static final @Nullable Method DETAILS = find("org.mockito.Mockito", "mockingDetails");
  private static final @Nullable Method IS_MOCK = find("org.mockito.MockingDetails", "isMock");

  private Mocks() {}

  public static boolean isOne(Object candidate) {
    try {
      return DETAILS != null
          && IS_MOCK != null
          && (Boolean) IS_MOCK.invoke(DETAILS.invoke(null, candidate));
    } catch (ReflectiveOperationException | LinkageError mockitoDoesNotStart) {
      return false;
    }
  }

  private static @Nullable Method find(String type, String name) {
    return ClassUtils.isPresent(type, LOADER)
        ? BeanUtils.findMethodWithMinimalParameters(ClassUtils.resolveClassName(type, LOADER), name)
        : null;
  }
}
