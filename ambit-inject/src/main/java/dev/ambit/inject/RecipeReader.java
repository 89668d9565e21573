package dev.ambit.inject;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Reads recipes from a class. A faulty one still yields a recipe, so one fault is one error. */
final class RecipeReader {
  private RecipeReader() {}

  static List<Recipe> recipesOf(Class<?> type, Consumer<String> faults) {
    Recipe own = recipeOf(type, faults);
    List<Recipe> recipes = new ArrayList<>(List.of(own));
    for (Method method : Reflection.methods(type, Provides.class.getName())) {
      if (!type.isAnnotationPresent(Factory.class)) {
        faults.accept(
            "%s has the @Provides method %s(), but is not a @Factory.\nAdd that annotation."
                .formatted(own.key(), method.getName()));
      }
      recipes.add(recipeOf(own.key(), method, faults));
    }
    return recipes;
  }

  static Recipe recipeOf(Class<?> type, Consumer<String> faults) {
    Component component = type.getAnnotation(Component.class);
    String scope = component == null ? Recipe.SINGLETON : component.scope();
    boolean proxied = component != null && component.proxied();
    String origin = "class " + Key.nameOf(type);
    try {
      refuseOtherScopes(type, scope);
      InjectedMembers members = new InjectedMembers(type);
      LifecycleHooks hooks = LifecycleHooks.of(type);
      Constructor<?> constructor = Reflection.opened(constructorOf(type));
      return new Recipe(
          Key.of(type, type),
          origin,
          scope,
          proxied,
          Stream.concat(needsOf(constructor), members.needs().stream()).toList(),
          arguments -> {
            int own = constructor.getParameterCount();
            Object instance =
                requireNonNull(
                    Reflection.call(
                        constructor, () -> constructor.newInstance(Arrays.copyOf(arguments, own))));
            hooks.discardIfFailing(instance, () -> members.inject(instance, arguments, own));
            return instance;
          },
          hooks);
    } catch (MalformedComponentException fault) {
      faults.accept(Key.nameOf(type) + " " + fault.getMessage());
      return unmakeable(type, origin, scope);
    }
  }

  private static Recipe recipeOf(Key factory, Method method, Consumer<String> faults) {
    Provides provides = method.getAnnotation(Provides.class);
    String origin = Key.nameOf(factory.type()) + "." + method.getName() + "()";
    try {
      if (method.getReturnType() == void.class) {
        throw new MalformedComponentException("provides nothing.\nReturn the component.");
      }
      refuseOtherScopes(method, provides.scope());
      Reflection.opened(method);
      List<Dependency> needs =
          Stream.concat(Stream.of(new Dependency(factory, false)), needsOf(method)).toList();
      return new Recipe(
          Key.of(method.getGenericReturnType(), method),
          origin,
          provides.scope(),
          provides.proxied(),
          needs,
          arguments ->
              Reflection.call(
                  method,
                  () ->
                      method.invoke(
                          arguments[0], Arrays.copyOfRange(arguments, 1, arguments.length))),
          LifecycleHooks.DECLARED);
    } catch (MalformedComponentException fault) {
      faults.accept(origin + " " + fault.getMessage());
      return unmakeable(method.getGenericReturnType(), origin, provides.scope());
    }
  }

  private static Recipe unmakeable(Type type, String origin, String scope) {
    return new Recipe(
        new Key(type, null),
        origin,
        scope,
        false,
        List.of(),
        arguments -> null,
        LifecycleHooks.NONE);
  }

  private static Stream<Dependency> needsOf(Executable executable) {
    return Arrays.stream(executable.getParameters()).map(Dependency::of);
  }

  private static Constructor<?> constructorOf(Class<?> type) {
    if (Modifier.isAbstract(type.getModifiers()) || type.isEnum()) {
      throw new MalformedComponentException(
          "cannot be constructed.\nBind it to a concrete class, or to a factory.");
    }
    if (type.isMemberClass() && !Modifier.isStatic(type.getModifiers())) {
      throw new MalformedComponentException("is an inner class.\nMake it static.");
    }
    List<Constructor<?>> all = List.of(type.getDeclaredConstructors());
    List<Constructor<?>> chosen =
        all.stream().filter(constructor -> constructor.isAnnotationPresent(Inject.class)).toList();
    if (chosen.isEmpty()) {
      chosen =
          all.stream()
              .filter(constructor -> all.size() == 1 || constructor.getParameterCount() == 0)
              .toList();
    }
    if (chosen.size() != 1) {
      throw new MalformedComponentException(
          "has several constructors.\nPut @Inject on exactly one.");
    }
    return chosen.get(0);
  }

  /** Ignoring a foreign scope would make a singleton of what should be one for each request. */
  private static void refuseOtherScopes(AnnotatedElement element, String scope) {
    for (Annotation annotation : element.getAnnotations()) {
      boolean agrees = annotation instanceof Singleton && scope.equals(Recipe.SINGLETON);
      boolean isScope =
          Arrays.stream(annotation.annotationType().getAnnotations())
              .anyMatch(meta -> meta.annotationType().getSimpleName().endsWith("Scope"));
      if ((isScope && !agrees) || namesAnotherSpringScope(annotation, scope)) {
        throw new MalformedComponentException(
            "has the scope annotation @"
                + annotation.annotationType().getSimpleName()
                + ".\nName its scope in @Component or @Provides alone.");
      }
    }
  }

  /** Spring's own annotation has no mark, and names its scope in either of two elements. */
  private static boolean namesAnotherSpringScope(Annotation annotation, String scope) {
    return annotation
            .annotationType()
            .getName()
            .equals("org.springframework.context.annotation.Scope")
        && !Arrays.stream(annotation.annotationType().getDeclaredMethods())
            .filter(element -> element.getReturnType() == String.class)
            .map(
                element ->
                    String.valueOf(Reflection.call(element, () -> element.invoke(annotation))))
            .filter(name -> !name.isEmpty())
            .findFirst()
            .orElse(Recipe.SINGLETON)
            .equals(scope);
  }
}
