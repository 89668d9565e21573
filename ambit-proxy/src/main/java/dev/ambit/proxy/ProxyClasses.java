package dev.ambit.proxy;

import static java.util.Objects.requireNonNull;
import static net.bytebuddy.matcher.ElementMatchers.isEquals;
import static net.bytebuddy.matcher.ElementMatchers.isFinalizer;
import static net.bytebuddy.matcher.ElementMatchers.isHashCode;
import static net.bytebuddy.matcher.ElementMatchers.isToString;

import dev.ambit.proxy.internal.Subclasses;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.ClassFileVersion;
import net.bytebuddy.TypeCache;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.modifier.SyntheticState;
import net.bytebuddy.description.modifier.Visibility;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.loading.ClassLoadingStrategy;
import net.bytebuddy.dynamic.scaffold.subclass.ConstructorStrategy;
import net.bytebuddy.implementation.Implementation;
import net.bytebuddy.implementation.StubMethod;
import net.bytebuddy.utility.RandomString;
import org.jspecify.annotations.Nullable;

/**
 * Generates one class for each proxied type. It refers only to that type and to the JDK, so it can
 * be defined in a class loader or module that cannot see Ambit.
 */
final class ProxyClasses {
  private static final String MARK = "$AmbitProxy$";

  /** Weak, so that a proxy of a JDK type does not pin the application's class loader. */
  private static final TypeCache<String> CLASSES =
      new TypeCache.WithInlineExpunction<>(TypeCache.Sort.WEAK);

  private ProxyClasses() {}

  static <T> T instantiate(Class<T> type, Supplier<?> target) {
    Forwardable.check(requireNonNull(type, "type"));
    // Outside the cache, which would wrap the refusal.
    MethodHandles.Lookup inside =
        ModuleAccess.isOpen(type) || Forwardable.needsPackage(type)
            ? ModuleAccess.inside(type)
            : null;
    Class<?> generated =
        CLASSES.findOrInsert(
            type.getClassLoader(), type.getName(), () -> generate(type, inside), CLASSES);
    return type.cast(Subclasses.instances(generated).apply(target));
  }

  /** Returns null for an object that is not a proxy. */
  static @Nullable Supplier<?> targetOf(Object object) {
    return object.getClass().getName().contains(MARK)
        ? (Supplier<?>) Subclasses.targetOf(object)
        : null;
  }

  private static Class<?> generate(Class<?> type, MethodHandles.@Nullable Lookup inside) {
    String name = (inside == null ? "ambit." : "") + type.getName() + MARK + RandomString.make();
    List<String> fields =
        Arrays.stream(type.getFields())
            .filter(field -> !java.lang.reflect.Modifier.isStatic(field.getModifiers()))
            .map(java.lang.reflect.Field::getName)
            .sorted()
            .toList();
    if (!fields.isEmpty()) {
      System.getLogger("dev.ambit")
          .log(
              System.Logger.Level.WARNING,
              "A proxy cannot forward the public fields %s of %s. They are the proxy's own, and all requests share them. Make them private, and use methods."
                  .formatted(fields, type.getName()));
    }
    Forwarding forwarding = new Forwarding(type);
    return new ByteBuddy(ClassFileVersion.JAVA_V17)
        .subclass(type, ConstructorStrategy.Default.NO_CONSTRUCTORS)
        .name(name)
        .defineField(Subclasses.FIELD, Supplier.class, Visibility.PRIVATE, SyntheticState.SYNTHETIC)
        .method(method -> method.isPublic() || (inside != null && inPackageOf(type, method)))
        .intercept(new Implementation.Simple(forwarding::toTarget))
        .method(isToString())
        .intercept(new Implementation.Simple(Forwarding::toSupplier))
        .method(isEquals())
        .intercept(new Implementation.Simple(Forwarding::sameObject))
        .method(isHashCode())
        .intercept(new Implementation.Simple(Forwarding::identityHash))
        .method(isFinalizer())
        .intercept(StubMethod.INSTANCE)
        .make()
        .load(
            type.getClassLoader(),
            inside == null
                ? ClassLoadingStrategy.Default.WRAPPER
                : ClassLoadingStrategy.UsingLookup.of(inside))
        .getLoaded();
  }

  private static boolean inPackageOf(Class<?> type, MethodDescription method) {
    return method
        .getDeclaringType()
        .asErasure()
        .isSamePackage(TypeDescription.ForLoadedType.of(type));
  }
}
