package dev.ambit.inject;

import jakarta.inject.Provider;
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
    Type type = parameter.getParameterizedType();
    if (parameter.getType() != Provider.class) {
      return new Dependency(Key.of(type, parameter), false);
    }
    if (type instanceof ParameterizedType provider) {
      return new Dependency(Key.of(provider.getActualTypeArguments()[0], parameter), true);
    }
    throw new MalformedComponentException(
        "asks for a Provider without saying of what.\nGive it a type argument.");
  }
}
