package dev.ambit.agent.patch;

import static java.util.Objects.requireNonNull;

import dev.ambit.agent.runtime.Installation;
import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Patches each class that a library names as it loads, or at once if it has. When a class does not
 * fit, the rest of its library is left alone too.
 */
public final class Patcher implements ClassFileTransformer, Predicate<Class<?>> {
  private final Instrumentation instrumentation;
  private final Warnings warnings = new Warnings();
  private final List<LibraryPatch> libraries = new ArrayList<>();
  private final Map<String, LibraryPatch> byTarget = new HashMap<>();
  private final Map<@Nullable ClassLoader, Map<LibraryPatch, LibraryCopy>> copies =
      new WeakHashMap<>();

  /** The subclasses that hooks have asked for, and whether each is patched. */
  private final Map<Class<?>, Boolean> subclasses =
      Collections.synchronizedMap(new WeakHashMap<>());

  private volatile @Nullable Consumer<String> turnOff;

  private Patcher(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
  }

  /** Starts patching, unless a copy of the agent already has. A failure is only a warning. */
  public static void install(
      Instrumentation instrumentation, List<Class<?>> libraries, List<String> detached) {
    if (RuntimeInstaller.isInstalled()) {
      return;
    }
    Patcher patcher = new Patcher(instrumentation);
    try (OwnClasses own = new OwnClasses()) {
      for (Class<?> library : libraries) {
        patcher.add(new LibraryPatch(library, own));
      }
      patcher.turnOff =
          RuntimeInstaller.install(instrumentation, own, libraries, patcher, detached);
      patcher.start();
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      if (patcher.turnOff != null) {
        patcher.turnOff.accept(Installation.EVERYTHING);
      }
      patcher.warnings.failed("any hand-off", e);
    }
  }

  private void add(LibraryPatch library) {
    libraries.add(library);
    for (String target : library.hooks.keySet()) {
      if (byTarget.put(target, library) != null) {
        throw new IllegalArgumentException(
            "Two libraries patch " + target + ". Keep its hooks in one");
      }
    }
  }

  private void start() {
    instrumentation.addTransformer(this, true);
    List<Class<?>> loaded = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (byTarget.containsKey(Type.getInternalName(type))) {
        loaded.add(type);
      }
    }
    // All at once is quicker. One by one finds which of them fails.
    if (retransform(loaded) != null) {
      for (Class<?> type : loaded) {
        Throwable failure = retransform(List.of(type));
        LibraryPatch library = requireNonNull(byTarget.get(Type.getInternalName(type)));
        if (failure != null && leaveAlone(library, copyIn(type.getClassLoader(), library))) {
          warnings.failed(lostWith(library), failure);
        }
      }
    }
  }

  /** Puts into a loaded class the hooks that follow overrides, and tells whether they fitted. */
  @Override
  public boolean test(Class<?> subclass) {
    subclasses.putIfAbsent(subclass, false);
    Throwable failure = retransform(List.of(subclass));
    if (failure != null) {
      warnings.failed(subclass.getName(), failure);
    }
    return failure == null && subclasses.getOrDefault(subclass, false);
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> loaded,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    LibraryPatch library = byTarget.get(name);
    byte[] patched =
        library == null || name == null
            ? null
            : patch(library, loader, name, loaded != null, bytes);
    if (loaded != null && subclasses.containsKey(loaded)) {
      return patchOverrides(loaded, patched == null ? bytes : patched);
    }
    return patched;
  }

  private byte @Nullable [] patch(
      LibraryPatch library,
      @Nullable ClassLoader loader,
      String name,
      boolean isLoaded,
      byte[] bytes) {
    LibraryCopy copy = copyIn(loader, library);
    if (!copy.checked) {
      checkFiles(library, copy, loader, name);
    }
    if (copy.leftAlone.get() && !copy.patched.contains(name)) {
      return null;
    }
    boolean withField = library.addsFieldTo(name) && (!isLoaded || copy.givenField.contains(name));
    try {
      byte[] patched = library.apply(name, bytes, new ClassFiles(loader), withField);
      copy.patched.add(name);
      if (withField) {
        copy.givenField.add(name);
      }
      return patched;
    } catch (RuntimeException | LinkageError e) {
      if (leaveAlone(library, copy)) {
        explain(library, loader, e);
      }
      return isLoaded && withField ? new TargetClass(bytes).write(true) : null;
    }
  }

  /**
   * Checks all of a library's classes before the first is patched, so that a version that does not
   * fit is untouched, and other loaders' versions go on working. The JDK has one version, and its
   * classes load during start-up, so here they need only exist.
   */
  private void checkFiles(
      LibraryPatch library, LibraryCopy copy, @Nullable ClassLoader loader, String first) {
    ClassFiles files = new ClassFiles(loader);
    try {
      if (loader != null) {
        library.check(files);
      } else {
        for (String target : library.hooks.keySet()) {
          if (!target.equals(first)) {
            files.bytesOf(target);
          }
        }
      }
    } catch (RuntimeException | LinkageError e) {
      if (!copy.leftAlone.getAndSet(true)) {
        if (loader == null || library.essential) {
          turnOff(library);
        }
        warnings.unknownVersion(lostWith(library), loader == null, e);
      }
    }
    copy.checked = true;
  }

  private byte[] patchOverrides(Class<?> subclass, byte[] bytes) {
    try {
      List<HookMethod> hooks = new ArrayList<>();
      for (LibraryPatch library : libraries) {
        hooks.addAll(library.hooksForOverridesIn(subclass));
      }
      ClassFiles files = new ClassFiles(subclass.getClassLoader());
      files.addSupertypesOf(subclass);
      byte[] patched = ClassPatch.apply(bytes, hooks, files, false);
      subclasses.put(subclass, true);
      return patched;
    } catch (RuntimeException | LinkageError e) {
      warnings.failed(subclass.getName(), e);
      return bytes;
    }
  }

  /** Returns true the first time. */
  private boolean leaveAlone(LibraryPatch library, LibraryCopy copy) {
    turnOff(library);
    return !copy.leftAlone.getAndSet(true);
  }

  private void turnOff(LibraryPatch library) {
    requireNonNull(turnOff)
        .accept(library.essential ? Installation.EVERYTHING : library.installedName);
  }

  /** If the files fit, the version is not to blame. */
  private void explain(LibraryPatch library, @Nullable ClassLoader loader, Throwable why) {
    try {
      library.check(new ClassFiles(loader));
      warnings.changedByAnotherAgent(lostWith(library), why);
    } catch (RuntimeException | LinkageError e) {
      warnings.unknownVersion(lostWith(library), loader == null, e);
    }
  }

  private static String lostWith(LibraryPatch library) {
    return library.essential ? library.title + ", nor therefore any other hand-off" : library.title;
  }

  private LibraryCopy copyIn(@Nullable ClassLoader loader, LibraryPatch library) {
    synchronized (copies) {
      Map<LibraryPatch, LibraryCopy> own = copies.get(loader);
      if (own == null) {
        own = new HashMap<>();
        copies.put(loader, own);
      }
      LibraryCopy copy = own.get(library);
      if (copy == null) {
        copy = new LibraryCopy();
        own.put(library, copy);
      }
      return copy;
    }
  }

  /** Returns the failure, if there is one. */
  private @Nullable Throwable retransform(List<Class<?>> types) {
    try {
      instrumentation.retransformClasses(types.toArray(new Class<?>[0]));
      return null;
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
      return e;
    }
  }
}
