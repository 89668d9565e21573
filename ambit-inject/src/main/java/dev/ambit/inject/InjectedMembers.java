package dev.ambit.inject;

import jakarta.inject.Inject;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A class's {@code @Inject} fields and methods, in the specification's order: superclasses first,
 * and in each class fields before methods.
 */
final class InjectedMembers {
  private final List<Member> members = new ArrayList<>();
  private final List<Dependency> needs = new ArrayList<>();

  InjectedMembers(Class<?> type) {
    List<Class<?>> lineage = Reflection.lineage(type);
    for (Class<?> owner : lineage) {
      for (Field field : owner.getDeclaredFields()) {
        if (field.isAnnotationPresent(Inject.class) && isOfInstances(field)) {
          if (Modifier.isFinal(field.getModifiers())) {
            throw new MalformedComponentException(
                "has @Inject on the final field '"
                    + field.getName()
                    + "'.\nMake it a constructor parameter.");
          }
          members.add(Reflection.opened(field));
          needs.add(resolved(Dependency.of(field.getGenericType(), field), lineage));
        }
      }
      for (Method method :
          Arrays.stream(owner.getDeclaredMethods())
              .sorted(Comparator.comparing(Method::toString))
              .toList()) {
        if (method.isAnnotationPresent(Inject.class)
            && !method.isBridge()
            && !isOverridden(method, lineage)
            && isOfInstances(method)) {
          members.add(Reflection.opened(method));
          Arrays.stream(method.getParameters())
              .forEach(parameter -> needs.add(resolved(Dependency.of(parameter), lineage)));
        }
      }
    }
  }

  List<Dependency> needs() {
    return needs;
  }

  /**
   * @param values has one for each need, from {@code first} on
   */
  void inject(Object instance, Object[] values, int first) {
    int next = first;
    for (Member member : members) {
      int own = next;
      next += member instanceof Method method ? method.getParameterCount() : 1;
      Object[] given = Arrays.copyOfRange(values, own, next);
      Reflection.call(
          member,
          () -> {
            if (member instanceof Method method) {
              return method.invoke(instance, given);
            }
            ((Field) member).set(instance, given[0]);
            return instance;
          });
    }
  }

  private static boolean isOfInstances(Member member) {
    boolean isStatic = Modifier.isStatic(member.getModifiers());
    if (isStatic) {
      System.getLogger("dev.ambit")
          .log(
              System.Logger.Level.WARNING,
              "%s.%s is static, so it is not injected. Make it an instance's."
                  .formatted(member.getDeclaringClass().getName(), member.getName()));
    }
    return !isStatic;
  }

  /** An override is injected only if it has the annotation itself. */
  private static boolean isOverridden(Method method, List<Class<?>> lineage) {
    Class<?> owner = method.getDeclaringClass();
    boolean inherited = (method.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
    return !Modifier.isPrivate(method.getModifiers())
        && lineage.stream()
            .skip(lineage.indexOf(owner) + 1L)
            .filter(below -> inherited || below.getPackageName().equals(owner.getPackageName()))
            .flatMap(below -> Arrays.stream(below.getDeclaredMethods()))
            .anyMatch(
                other ->
                    other.getName().equals(method.getName())
                        && Arrays.equals(other.getParameterTypes(), method.getParameterTypes())
                        && !onlyWidensAccess(other));
  }

  /**
   * A public class gets such a bridge for each public method that it inherits from a hidden one.
   */
  private static boolean onlyWidensAccess(Method method) {
    return method.isBridge()
        && Arrays.stream(method.getDeclaringClass().getDeclaredMethods())
            .noneMatch(
                other ->
                    !other.isBridge()
                        && other.getName().equals(method.getName())
                        && other.getParameterCount() == method.getParameterCount());
  }

  /** Gives a superclass's type variable the type that a subclass chose for it. */
  private static Dependency resolved(Dependency need, List<Class<?>> lineage) {
    return new Dependency(
        new Key(
            GenericTypes.resolve(need.key().type(), lineage.get(lineage.size() - 1)),
            need.key().qualifier()),
        need.deferred());
  }
}
