package dev.ambit.spring.internal;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.cglib.core.NamingPolicy;
import org.springframework.cglib.proxy.Callback;
import org.springframework.cglib.proxy.CallbackFilter;
import org.springframework.cglib.proxy.Enhancer;
import org.springframework.cglib.proxy.Factory;
import org.springframework.cglib.proxy.MethodInterceptor;
import org.springframework.cglib.proxy.MethodProxy;
import org.springframework.cglib.proxy.NoOp;
import org.springframework.objenesis.SpringObjenesis;
import org.springframework.util.ClassUtils;

/**
 * Makes an object that has all of another's types, and passes each call on to it through an {@link
 * Interceptor}. Spring's own proxies cannot extend the JDK's classes, and leave their fields empty.
 */
public final class StandIns {
  private static final SpringObjenesis UNCONSTRUCTED = new SpringObjenesis();
  private static final CallbackFilter FORWARDED =
      method ->
          isJdks(method.getDeclaringClass()) && !Modifier.isPublic(method.getModifiers()) ? 1 : 0;

  private static final ClassValue<Optional<Subclass>> SUBCLASSES =
      new ClassValue<>() {
        @Override
        protected Optional<Subclass> computeValue(Class<?> type) {
          Class<?> extended = ClassUtils.getUserClass(type);
          try {
            return Modifier.isFinal(extended.getModifiers())
                    || extended.isSealed()
                    || !isReachedOnlyByCalls(extended)
                ? Optional.empty()
                : Optional.of(subclass(extended, type));
          } catch (RuntimeException | LinkageError cannotBeGenerated) {
            return Optional.empty();
          }
        }
      };

  /**
   * @param fields are copied, for final methods and for classes that read a private field of their
   *     nested class
   */
  private record Subclass(Class<?> type, List<PrivateMember> fields) {
    Object around(Object original, Interceptor interceptor) {
      Object standIn = UNCONSTRUCTED.newInstance(type);
      Runnable copy = () -> fields.forEach(field -> field.set(standIn, field.get(original)));
      copy.run();
      // A pool's hook may read what a task has just written.
      Runnable afterEachCall =
          original instanceof Runnable || original instanceof Callable<?> ? copy : () -> {};
      ((Factory) standIn)
          .setCallbacks(
              new Callback[] {new Forwarder(original, interceptor, afterEachCall), NoOp.INSTANCE});
      return standIn;
    }
  }

  /** Implemented by every stand-in. */
  public interface StandIn {
    /** Named so as to clash with no method of the object's own. */
    Object ambitOriginal();

    Interceptor ambitInterceptor();
  }

  private StandIns() {}

  /** Returns null if code that uses {@code original} as its class could tell the difference. */
  public static @Nullable Object of(Object original, Interceptor interceptor) {
    Class<?> type = original.getClass();
    if (type.isHidden()
        || Proxy.isProxyClass(type)
        || (isJdks(type) && !Modifier.isPublic(type.getModifiers()))) {
      return ofInterfaces(original, interceptor);
    }
    Subclass subclass = SUBCLASSES.get(type).orElse(null);
    if (subclass != null) {
      return subclass.around(original, interceptor);
    }
    return type.isAnonymousClass() && type.getSuperclass() == Object.class
        ? ofInterfaces(original, interceptor)
        : null;
  }

  /** Makes a stand-in of one of the JDK's classes, which the original's extends. */
  public static Object as(Class<?> type, Object original, Interceptor interceptor) {
    return SUBCLASSES.get(type).orElseThrow().around(original, interceptor);
  }

  /** Like {@link #of}, but settles for the interfaces. */
  public static Object nearest(Object original, Interceptor interceptor) {
    Object standIn = of(original, interceptor);
    return standIn == null ? ofInterfaces(original, interceptor) : standIn;
  }

  /** Makes a stand-in that has the original's interfaces, but not its class. */
  public static Object ofInterfaces(Object original, Interceptor interceptor) {
    return Proxy.newProxyInstance(
        loaderFor(original.getClass()),
        interfacesOf(original.getClass()),
        new Forwarder(original, interceptor, () -> {}));
  }

  /** Returns what {@code object} stands in for, or else itself. */
  public static @Nullable Object original(@Nullable Object object) {
    return object instanceof StandIn standIn ? standIn.ambitOriginal() : object;
  }

  public static boolean isJdks(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }

  /** A stand-in has copies of the fields, which would go stale for code that reads one directly. */
  private static boolean isReachedOnlyByCalls(Class<?> type) {
    if (isJdks(type)) {
      return !ForkJoinTask.class.isAssignableFrom(type);
    }
    if (type.getName().startsWith("org.springframework.")) {
      // Spring's final methods only read settings, unless they take work.
      return Arrays.stream(type.getMethods())
          .noneMatch(
              method ->
                  Modifier.isFinal(method.getModifiers())
                      && method.getName().matches("execute|submit.*|schedule.*|onMessage"));
    }
    int hidden = Modifier.PRIVATE | Modifier.STATIC;
    return Arrays.stream(type.getDeclaredFields())
            .allMatch(
                field ->
                    (field.getModifiers() & (hidden | Modifier.FINAL | Modifier.PROTECTED)) != 0)
        && Arrays.stream(type.getDeclaredMethods())
            .noneMatch(
                method -> (method.getModifiers() & (hidden | Modifier.FINAL)) == Modifier.FINAL)
        && isReachedOnlyByCalls(requireNonNull(type.getSuperclass()));
  }

  private static Subclass subclass(Class<?> type, Class<?> actual) {
    Enhancer enhancer = new Unconstructed();
    enhancer.setSuperclass(type);
    // Naming an interface again would erase its type arguments, which Spring reads.
    enhancer.setInterfaces(
        Arrays.stream(interfacesOf(actual))
            .filter(each -> !each.isAssignableFrom(type))
            .toArray(Class<?>[]::new));
    enhancer.setClassLoader(loaderFor(type));
    enhancer.setNamingPolicy(Naming.INSTANCE);
    enhancer.setCallbackFilter(FORWARDED);
    enhancer.setCallbackTypes(new Class<?>[] {MethodInterceptor.class, NoOp.class});
    if (isJdks(type)) {
      enhancer.setContextClass(StandIns.class);
    }
    return new Subclass(
        enhancer.createClass(),
        PrivateMember.fields(
            type,
            field ->
                !Modifier.isStatic(field.getModifiers()) && !isJdks(field.getDeclaringClass())));
  }

  private static ClassLoader loaderFor(Class<?> type) {
    ClassLoader own = type.getClassLoader();
    return own != null && ClassUtils.isVisible(StandIn.class, own)
        ? own
        : StandIn.class.getClassLoader();
  }

  private static Class<?>[] interfacesOf(Class<?> type) {
    return Stream.concat(
            ClassUtils.getAllInterfacesForClassAsSet(type).stream()
                .filter(each -> each != Factory.class && !each.isSealed())
                .filter(
                    each ->
                        Modifier.isPublic(each.getModifiers())
                            ? each.getModule().isExported(each.getPackageName())
                            : !isJdks(each) && each.getPackageName().equals(type.getPackageName())),
            Stream.of(StandIn.class))
        .distinct()
        .toArray(Class<?>[]::new);
  }

  /** No constructor is ever run, so a private one will do. */
  private static final class Unconstructed extends Enhancer {
    @Override
    @SuppressWarnings("rawtypes") // as the superclass has it
    protected void filterConstructors(Class type, List constructors) {}
  }

  private enum Naming implements NamingPolicy {
    INSTANCE;

    /** Spring takes a name with "$$" in it for a subclass that stands for its superclass. */
    @Override
    public String getClassName(
        String extended,
        String source,
        Object key,
        org.springframework.cglib.core.Predicate taken) {
      String base =
          extended.matches("(_?javax?|jdk)\\..*")
              ? StandIns.class.getPackageName() + extended.substring(extended.lastIndexOf('.'))
              : extended;
      return IntStream.iterate(0, i -> i + 1)
          .mapToObj(i -> base + "$$Ambit$$" + i)
          .filter(name -> !taken.evaluate(name))
          .findFirst()
          .orElseThrow();
    }
  }

  @SuppressWarnings("NullAway") // neither interface declares that results and arguments may be null
  private record Forwarder(Object original, Interceptor interceptor, Runnable afterEachCall)
      implements InvocationHandler, MethodInterceptor {
    @Override
    public @Nullable Object intercept(
        Object self, Method method, @Nullable Object[] arguments, MethodProxy unused)
        throws Throwable {
      return invoke(self, method, arguments);
    }

    @Override
    public @Nullable Object invoke(Object self, Method method, @Nullable Object @Nullable [] given)
        throws Throwable {
      if (method.getDeclaringClass() == StandIn.class) {
        return method.getReturnType() == Interceptor.class ? interceptor : original;
      }
      @Nullable Object[] arguments = given == null ? new Object[0] : given;
      if (arguments.length == 1
          && (method.getName().equals("equals") || method.getName().equals("compareTo"))) {
        arguments[0] = StandIns.original(arguments[0]);
      }
      try {
        Object result =
            interceptor.around(
                method,
                arguments,
                () -> AopUtils.invokeJoinpointUsingReflection(original, method, arguments));
        return result == original && method.getReturnType().isInstance(self) ? self : result;
      } finally {
        afterEachCall.run();
      }
    }
  }
}
