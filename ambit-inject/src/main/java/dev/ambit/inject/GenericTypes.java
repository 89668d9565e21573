package dev.ambit.inject;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Java's rules for generic types, as far as wiring needs them. */
final class GenericTypes {
  private GenericTypes() {}

  /** Tells whether a value of {@code type} can be given where {@code wanted} is asked for. */
  static boolean isA(Type type, Type wanted) {
    if (!rawOf(wanted).isAssignableFrom(rawOf(type))
        || !(wanted instanceof ParameterizedType generic)) {
      return wanted instanceof Class<?> plain && plain.isAssignableFrom(rawOf(type));
    }
    Type[] asked = generic.getActualTypeArguments();
    Type[] given =
        Arrays.stream(rawOf(wanted).getTypeParameters())
            .map(variable -> resolve(variable, type))
            .toArray(Type[]::new);
    return IntStream.range(0, asked.length)
        .allMatch(
            i ->
                asked[i] instanceof WildcardType bounds
                    ? isA(given[i], bounds.getUpperBounds()[0])
                        && Arrays.stream(bounds.getLowerBounds())
                            .allMatch(lower -> isA(lower, given[i]))
                    : asked[i].equals(given[i]));
  }

  /**
   * Returns {@code type} with each type variable as {@code within}, or one of its supertypes, gives
   * it.
   */
  static Type resolve(Type type, Type within) {
    if (type instanceof ParameterizedType generic) {
      return new Resolved(
          generic,
          Arrays.stream(generic.getActualTypeArguments())
              .map(argument -> resolve(argument, within))
              .toList());
    }
    if (type instanceof WildcardType bounds
        && bounds.getUpperBounds()[0] instanceof TypeVariable<?> variable) {
      return new Extending(resolve(variable, within));
    }
    if (!(type instanceof TypeVariable<?> variable)
        || !(variable.getGenericDeclaration() instanceof Class<?> owner)) {
      return type;
    }
    Class<?> raw = rawOf(within);
    if (raw == owner) {
      return within instanceof ParameterizedType generic
          ? generic.getActualTypeArguments()[List.of(owner.getTypeParameters()).indexOf(variable)]
          : type;
    }
    return Stream.concat(
            Stream.ofNullable(raw.getGenericSuperclass()),
            Arrays.stream(raw.getGenericInterfaces()))
        .filter(parent -> owner.isAssignableFrom(rawOf(parent)))
        .findFirst()
        .map(parent -> resolve(type, resolve(parent, within)))
        .orElse(type);
  }

  static Class<?> rawOf(Type type) {
    Type raw = type instanceof ParameterizedType generic ? generic.getRawType() : type;
    return raw instanceof Class<?> plain ? plain : Object.class;
  }

  private record Extending(Type bound) implements WildcardType {
    @Override
    public Type[] getUpperBounds() {
      return new Type[] {bound};
    }

    @Override
    public Type[] getLowerBounds() {
      return new Type[0];
    }

    @Override
    public String toString() {
      return "? extends " + bound.getTypeName();
    }
  }

  /** Equal to the JDK's own, and with the same hash code. */
  private record Resolved(ParameterizedType declared, List<Type> arguments)
      implements ParameterizedType {
    @Override
    public Type[] getActualTypeArguments() {
      return arguments.toArray(new Type[0]);
    }

    @Override
    public Type getRawType() {
      return declared.getRawType();
    }

    @Override
    public @Nullable Type getOwnerType() {
      return declared.getOwnerType();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof ParameterizedType generic
          && getRawType().equals(generic.getRawType())
          && arguments.equals(List.of(generic.getActualTypeArguments()));
    }

    @Override
    public int hashCode() {
      return arguments.hashCode() ^ Objects.hashCode(getOwnerType()) ^ getRawType().hashCode();
    }

    @Override
    public String toString() {
      return getRawType().getTypeName()
          + arguments.stream().map(Type::getTypeName).collect(Collectors.joining(", ", "<", ">"));
    }
  }
}
