package dev.ambit.inject;

import jakarta.inject.Provider;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;

/**
 * One thing that a component is given.
 *
 * @param deferred whether it is given as a {@link Provider}
 */
record Need(Key key, boolean deferred) {
  static Need of(Class<?> type) {
    return new Need(new Key(type, null), false);
  }

  static Need of(java.lang.reflect.Parameter parameter) {
    Type type = parameter.getParameterizedType();
    if (parameter.getType() != Provider.class) {
      return new Need(Key.of(type, parameter), false);
    }
    if (type instanceof ParameterizedType provider) {
      return new Need(Key.of(provider.getActualTypeArguments()[0], parameter), true);
    }
    throw new Malformed("asks for a Provider without saying of what.\nGive it a type argument.");
  }
}
