package dev.ambit.inject;

import jakarta.inject.Provider;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;

/**
 * One thing that a component is given.
 *
 * @param deferred whether it is given as a {@link Provider}
 */
record Dependency(Key key, boolean deferred) {
  static Dependency of(Class<?> type) {
    return new Dependency(new Key(type, null), false);
  }

  static Dependency of(java.lang.reflect.Parameter parameter) {
    return of(parameter.getParameterizedType(), parameter);
  }

  static Dependency of(Type type, AnnotatedElement element) {
    if (type == Provider.class) {
      throw new MalformedComponentException(
          "asks for a Provider without saying of what.\nGive it a type argument.");
    }
    return of(Key.of(type, element));
  }

  static Dependency of(Key key) {
    return key.rawType() == Provider.class && key.type() instanceof ParameterizedType provider
        ? new Dependency(new Key(provider.getActualTypeArguments()[0], key.qualifier()), true)
        : new Dependency(key, false);
  }
}
