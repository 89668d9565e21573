package dev.ambit.agent;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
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
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/**
 * Defines the runtime classes inside {@code java.util.concurrent}, where the patched classes and
 * every class loader can see them. Appending to the boot class path would do too, but makes the JVM
 * warn.
 */
final class Installer {
  static final String PREFIX = "java/util/concurrent/Ambit$";

  private static final String SOURCE = "dev/ambit/agent/runtime/";

  private Installer() {}

  static boolean isInstalled() {
    try {
      Class.forName(PREFIX.replace('/', '.') + "Engines", false, null);
      return true;
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }

  static void install(
      Instrumentation instrumentation, Consumer<Class<?>> threadPatcher, List<String> detached)
      throws IOException, ReflectiveOperationException {
    MethodHandles.Lookup inside = lookupInsideTheJdk(instrumentation);
    Renamer renamer = new Renamer();
    for (String hooks : List.of("Engines", "Pools", "ForkJoins", "Stages", "Threads", "Timers")) {
      renamer.map(SOURCE + hooks);
    }
    // Renaming a class finds those that it refers to. Nested ones are defined first: some extend a
    // JDK class, and the verifier loads those to check the code that uses them.
    Deque<byte[]> classes = new ArrayDeque<>();
    while (!renamer.pending.isEmpty()) {
      String name = renamer.pending.remove();
      ClassWriter writer = new ClassWriter(0);
      new ClassReader(bytesOf(name)).accept(new ClassRemapper(writer, renamer), 0);
      if (name.contains("$")) {
        classes.addFirst(writer.toByteArray());
      } else {
        classes.addLast(writer.toByteArray());
      }
    }
    for (byte[] bytes : classes) {
      inside.defineClass(bytes);
    }
    Class.forName(PREFIX.replace('/', '.') + "Threads", true, null)
        .getMethod("configure", Consumer.class, List.class)
        .invoke(null, threadPatcher, detached);
  }

  /** Opens the package to a throwaway class loader, so that the application gains no access. */
  private static MethodHandles.Lookup lookupInsideTheJdk(Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException {
    Class<?> key = new Throwaway().define(bytesOf("dev/ambit/agent/Key"));
    instrumentation.redefineModule(
        Object.class.getModule(),
        Set.of(),
        Map.of(),
        Map.of("java.util.concurrent", Set.of(key.getModule())),
        Set.of(),
        Map.of());
    Method lookup = key.getDeclaredMethod("lookup");
    lookup.setAccessible(true);
    return MethodHandles.privateLookupIn(
        Executor.class, (MethodHandles.Lookup) lookup.invoke(null));
  }

  private static byte[] bytesOf(String type) throws IOException {
    try (InputStream in =
        requireNonNull(
            Installer.class.getClassLoader().getResourceAsStream(type + ".class"), type)) {
      return in.readAllBytes();
    }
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
      if (!name.startsWith(SOURCE)) {
        return name;
      }
      if (seen.add(name)) {
        pending.add(name);
      }
      return PREFIX + name.substring(SOURCE.length());
    }
  }
}
