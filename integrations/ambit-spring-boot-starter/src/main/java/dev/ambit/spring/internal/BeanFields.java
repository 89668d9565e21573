package dev.ambit.spring.internal;

import dev.ambit.internal.ApplicationCode;
import java.lang.reflect.Field;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the HTTP clients that the application makes itself, and keeps in a bean. */
public final class BeanFields {
  private BeanFields() {}

  /** Gives each such field, opened, with the object that has it. */
  public static void ofClients(Object bean, BiConsumer<Object, Field> action) {
    Object target = Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(bean), bean);
    if (ApplicationCode.contains(target.getClass())) {
      ReflectionUtils.doWithFields(
          target.getClass(),
          field -> action.accept(target, field),
          field ->
              field
                      .getType()
                      .getName()
                      .matches("org\\.springframework\\.web\\.(reactive\\.function\\.)?client\\..*")
                  && field.trySetAccessible());
    }
  }
}
