package dev.ambit.agent.patch;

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
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/**
 * Defines the runtime's and the libraries' classes inside {@code java.util.concurrent}, where the
 * patched classes and every class loader can see them. Appending to the boot class path would do
 * too, but makes the JVM warn.
 */
final class RuntimeInstaller {
  private static final String PREFIX = "java/util/concurrent/Ambit$";
  private static final String RUNTIME = "dev/ambit/agent/runtime/";
  private static final String LIBRARIES = "dev/ambit/agent/library/";

  private RuntimeInstaller() {}

  /** Returns the internal name that a class has once it is installed. Others keep theirs. */
  static String installedName(String name) {
    if (name.startsWith(RUNTIME)) {
      return PREFIX + name.substring(RUNTIME.length());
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

  /** Returns what turns a library off, given the name of its installed hooks. */
  @SuppressWarnings("unchecked")
  static Consumer<String> install(
      Instrumentation instrumentation,
      OwnClasses own,
      List<Class<?>> libraries,
      Predicate<Class<?>> overridePatcher,
      List<String> detached)
      throws IOException, ReflectiveOperationException {
    MethodHandles.Lookup inside = lookupInsideTheJdk(instrumentation, own);
    Renamer renamer = new Renamer();
    String installation = renamer.map(Type.getInternalName(Installation.class));
    for (Class<?> hooks : libraries) {
      renamer.map(Type.getInternalName(hooks));
    }
    // Renaming a class finds those that it refers to. Nested ones are defined first: some extend a
    // JDK class, and the verifier loads those to check the code that uses them.
    Deque<byte[]> classes = new ArrayDeque<>();
    while (!renamer.pending.isEmpty()) {
      String name = renamer.pending.remove();
      ClassWriter writer = new ClassWriter(0);
      new ClassReader(own.bytesOf(name)).accept(new ClassRemapper(writer, renamer), 0);
      if (name.contains("$")) {
        classes.addFirst(writer.toByteArray());
      } else {
        classes.addLast(writer.toByteArray());
      }
    }
    for (byte[] bytes : classes) {
      inside.defineClass(bytes);
    }
    return (Consumer<String>)
        Class.forName(installation.replace('/', '.'), true, null)
            .asSubclass(Consumer.class)
            .getConstructor(Predicate.class, List.class)
            .newInstance(overridePatcher, detached);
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

  private static final class Renamer extends Remapper {
    final Queue<String> pending = new ArrayDeque<>();
    private final Set<String> seen = new HashSet<>();

    Renamer() {
      super(Opcodes.ASM9);
    }

    @Override
    public String map(String name) {
      String installed = installedName(name);
      if (!installed.equals(name) && seen.add(name)) {
        pending.add(name);
      }
      return installed;
    }
  }
}
