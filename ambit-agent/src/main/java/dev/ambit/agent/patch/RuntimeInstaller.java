package dev.ambit.agent.patch;

import dev.ambit.agent.guess.WaitingLoops;
import dev.ambit.agent.runtime.CarriedState;
import dev.ambit.agent.runtime.Installation;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Defines the runtime's and the libraries' classes inside {@code java.util.concurrent}, where the
 * patched classes and every class loader can see them. Appending to the boot class path would do
 * too, but makes the JVM warn.
 */
final class RuntimeInstaller implements ConstantPool.Renaming {
  private static final String PREFIX = "java/util/concurrent/Ambit$";
  private static final String RUNTIME = "dev/ambit/agent/runtime/";

  /**
   * What the core shares. In the jar this has been moved into the runtime, and so has this name.
   */
  private static final String COMMON = "dev/ambit/common/internal/";

  private static final String GUESS = "dev/ambit/agent/guess/";
  private static final String AUDIT = "dev/ambit/agent/audit/";
  private static final String LIBRARIES = "dev/ambit/agent/library/";

  private final MethodHandles.Lookup inside;
  private final Set<String> known = new HashSet<>();
  private final Queue<String> pending = new ArrayDeque<>();

  RuntimeInstaller(Instrumentation instrumentation, OwnClasses own)
      throws IOException, ReflectiveOperationException {
    inside = lookupInsideTheJdk(instrumentation, own);
  }

  /** Returns the internal name that a class has once it is installed. Others keep theirs. */
  static String installedName(String name) {
    if (name.startsWith(RUNTIME)
        || name.startsWith(COMMON)
        || name.startsWith(GUESS)
        || name.startsWith(AUDIT)) {
      return PREFIX + name.substring(name.lastIndexOf('/') + 1);
    }
    return name.startsWith(LIBRARIES)
        ? PREFIX + name.substring(LIBRARIES.length()).replace('/', '$')
        : name;
  }

  static boolean isInstalledName(String name) {
    return name.startsWith(PREFIX);
  }

  static boolean isInstalled() {
    try {
      Class.forName(PREFIX.replace('/', '.') + "Engines", false, null);
      return true;
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }

  /** Defines a class, and those of the agent that it refers to, unless they are defined. */
  synchronized void install(String type, OwnClasses own)
      throws IOException, IllegalAccessException {
    apply(type);
    // Renaming a class finds those that it refers to. Nested ones are defined first: some extend a
    // JDK class, and the verifier loads those to check the code that uses them.
    Deque<byte[]> classes = new ArrayDeque<>();
    while (!pending.isEmpty()) {
      String name = pending.remove();
      byte[] renamed = ConstantPool.rename(own.bytesOf(name), "dev/ambit/", this);
      if (name.contains("$")) {
        classes.addFirst(renamed);
      } else {
        classes.addLast(renamed);
      }
    }
    // A class that extends another of these must wait for it.
    for (int failures = 0; !classes.isEmpty(); ) {
      byte[] bytes = classes.removeFirst();
      try {
        inside.defineClass(bytes);
        failures = 0;
      } catch (NoClassDefFoundError superclassIsLater) {
        classes.addLast(bytes);
        if (++failures > classes.size()) {
          throw superclassIsLater;
        }
      }
    }
  }

  /** Returns the link with the runtime. See {@link Installation}. */
  @SuppressWarnings("unchecked")
  BiConsumer<String, Object> link(
      OwnClasses own,
      Predicate<Class<?>> overridePatcher,
      Options options,
      @Nullable WaitingLoops loops)
      throws IOException, ReflectiveOperationException {
    String installation = Type.getInternalName(Installation.class);
    install(installation, own);
    if (!options.carried.isEmpty()) {
      install(Type.getInternalName(CarriedState.class), own);
    }
    if (options.audits()) {
      install(AUDIT + "WorkerLoops", own);
      installed(AUDIT + "Places").getMethod("start", List.class).invoke(null, options.audit.exempt);
    }
    Object guesses = null;
    if (loops != null) {
      install(GUESS + "Guesses", own);
      guesses =
          installed(GUESS + "Guesses").getConstructor(ToIntBiFunction.class).newInstance(loops);
    }
    return (BiConsumer<String, Object>)
        installed(installation)
            .asSubclass(BiConsumer.class)
            .getConstructor(Predicate.class, Object.class, String.class, boolean.class)
            .newInstance(overridePatcher, guesses, MainClass.name(), options.explain);
  }

  private static Class<?> installed(String name) throws ClassNotFoundException {
    return Class.forName(installedName(name).replace('/', '.'), true, null);
  }

  @Override
  public String apply(String name) {
    String installed = installedName(name);
    if (!installed.equals(name) && known.add(name)) {
      pending.add(name);
    }
    return installed;
  }

  /** Opens the package to a throwaway class loader, so that the application gains no access. */
  private static MethodHandles.Lookup lookupInsideTheJdk(
      Instrumentation instrumentation, OwnClasses own)
      throws IOException, ReflectiveOperationException {
    Class<?> source = new Throwaway().define(own.bytesOf(Type.getInternalName(LookupSource.class)));
    instrumentation.redefineModule(
        Object.class.getModule(),
        Set.of(),
        Map.of(),
        Map.of("java.util.concurrent", Set.of(source.getModule())),
        Set.of(),
        Map.of());
    Method lookup = source.getDeclaredMethod("lookup");
    lookup.setAccessible(true);
    return MethodHandles.privateLookupIn(
        Executor.class, (MethodHandles.Lookup) lookup.invoke(null));
  }

  private static final class Throwaway extends ClassLoader {
    Throwaway() {
      super(null);
    }

    Class<?> define(byte[] bytes) {
      return defineClass(null, bytes, 0, bytes.length);
    }
  }
}
