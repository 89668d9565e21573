package dev.ambit.inject;

import jakarta.inject.Named;
import jakarta.inject.Qualifier;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodType;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a component is asked for by.
 *
 * @param qualifier the string of a {@code @Named}, the class of an annotation with no elements, or
 *     any other annotation itself
 */
record Key(Type type, @Nullable Object qualifier) {
  private static final Pattern OWNERS = Pattern.compile("[\\w$.]*[.$]\\d*");

  static Key of(Type type, AnnotatedElement element) {
    List<Annotation> qualifiers =
        Arrays.stream(element.getAnnotations())
            .filter(annotation -> annotation.annotationType().isAnnotationPresent(Qualifier.class))
            .toList();
    if (qualifiers.size() > 1) {
      throw new MalformedComponentException(
          "has more than one qualifier on " + nameOf(type) + ".\nKeep one.");
    }
    return new Key(type, qualifiers.isEmpty() ? null : simplify(qualifiers.get(0)));
  }

  private static Object simplify(Annotation qualifier) {
    if (qualifier instanceof Named named) {
      return named.value();
    }
    return qualifier.annotationType().getDeclaredMethods().length == 0
        ? qualifier.annotationType()
        : qualifier;
  }

  Key {
    if (type instanceof Class<?> plain && plain.isPrimitive()) {
      type = MethodType.methodType(plain).wrap().returnType();
    }
  }

  Class<?> rawType() {
    return GenericTypes.rawOf(type);
  }

  static String nameOf(Type type) {
    return OWNERS.matcher(type.getTypeName()).replaceAll("");
  }

  @Override
  public String toString() {
    if (qualifier == null) {
      return nameOf(type);
    }
    String prefix =
        qualifier instanceof String name
            ? "@Named(\"" + name + "\")"
            : qualifier instanceof Class<?> marker ? "@" + nameOf(marker) : qualifier.toString();
    return prefix + " " + nameOf(type);
  }
}
