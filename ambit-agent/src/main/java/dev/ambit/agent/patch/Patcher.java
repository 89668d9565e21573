package dev.ambit.agent.patch;

import dev.ambit.agent.guess.WaitingLoops;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.runtime.Installation;
import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Patches each class that a library names as it loads, or at once if it has. When a class does not
 * fit, the rest of its library is left alone too.
 */
public final class Patcher implements ClassFileTransformer, Predicate<Class<?>> {
  private static final ClassLoader PLATFORM = ClassLoader.getPlatformClassLoader();
  private static final ProtectionDomain OWN = Patcher.class.getProtectionDomain();

  private final Instrumentation instrumentation;
  private final Warnings warnings;
  private final List<LibraryPatch> libraries = new CopyOnWriteArrayList<>();
  private final Map<String, List<LibraryPatch>> byTarget = new ConcurrentHashMap<>();

  /**
   * The libraries that no class has needed yet, each with how their classes' internal names begin.
   */
  private final Map<LazyLibrary, String> unread = new ConcurrentSkipListMap<>(new ByName());

  private static final class ByName implements Comparator<LazyLibrary> {
    @Override
    public int compare(LazyLibrary one, LazyLibrary other) {
      return one.hooks().compareTo(other.hooks());
    }
  }

  private final RuntimeInstaller installer;
  private final Map<@Nullable ClassLoader, Map<LibraryPatch, LibraryCopy>> copies =
      new WeakHashMap<>();

  /** The subclasses that hooks have asked for, and whether each is patched. */
  private final Map<Class<?>, Boolean> subclasses =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final BiConsumer<String, Object> runtime;
  private final UnlistedClasses unlisted;

  private Patcher(
      Instrumentation instrumentation,
      OwnClasses own,
      List<Class<?>> eager,
      List<LazyLibrary> lazy,
      Options options,
      Warnings warnings)
      throws IOException, ReflectiveOperationException {
    this.instrumentation = instrumentation;
    this.warnings = warnings;
    installer = new RuntimeInstaller(instrumentation, own);
    for (Class<?> library : eager) {
      read(Type.getInternalName(library), own);
    }
    for (LazyLibrary library : lazy) {
      unread.put(library, library.classes().replace('.', '/'));
    }
    WaitingLoops loops = options.guess && options.carries() ? new WaitingLoops() : null;
    runtime = installer.link(own, this, options, loops);
    if (!options.carries()) {
      runtime.accept(Installation.TURN_OFF, Installation.EVERYTHING);
    }
    readRules("general.rules", own);
    for (Map.Entry<String, List<Rule>> file : options.rules.entrySet()) {
      addRules(file.getKey(), file.getValue(), true, own);
    }
    List<LibraryPatch> executors = byTarget.get(Hook.ANY_EXECUTOR);
    unlisted =
        new UnlistedClasses(
            options,
            warnings,
            executors == null ? null : new ExecutorPatch(executors.get(0)),
            runtime,
            loops);
  }

  /** Starts patching, unless a copy of the agent already has. A failure is only a warning. */
  public static void install(
      Instrumentation instrumentation,
      List<Class<?>> eager,
      List<LazyLibrary> lazy,
      Options options) {
    if (RuntimeInstaller.isInstalled()) {
      return;
    }
    Warnings warnings = new Warnings();
    Patcher patcher = null;
    try (OwnClasses own = new OwnClasses()) {
      patcher = new Patcher(instrumentation, own, eager, lazy, options, warnings);
      patcher.start();
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      if (patcher != null) {
        patcher.runtime.accept(Installation.TURN_OFF, Installation.EVERYTHING);
      }
      warnings.failed("any hand-off", e);
    }
  }

  private void read(String hooks, OwnClasses own) throws IOException, IllegalAccessException {
    LibraryPatch library = new LibraryPatch(hooks, own);
    installer.install(hooks, own);
    add(library);
  }

  private void readRules(String name, OwnClasses own) throws IOException, IllegalAccessException {
    addRules(
        name.substring(name.lastIndexOf('/') + 1, name.lastIndexOf('.')),
        Rule.listed(own.read("dev/ambit/agent/library/" + name), name),
        false,
        own);
  }

  private void addRules(String title, List<Rule> rules, boolean byUser, OwnClasses own)
      throws IOException, IllegalAccessException {
    for (Rule rule : rules) {
      if (rule.methods.isEmpty()) {
        runtime.accept(
            rule.text, new Object[] {rule.verb.toUpperCase(Locale.ROOT), rule.type, byUser});
      }
    }
    LibraryPatch library = new LibraryPatch(title, rules, own);
    if (!library.hooks.isEmpty()) {
      installer.install(LibraryPatch.ACTIONS, own);
      add(library);
    }
  }

  /**
   * Returns the libraries that patch a class, reading each for which this is the first of its
   * classes.
   */
  private List<LibraryPatch> librariesOf(String name) {
    for (Map.Entry<LazyLibrary, String> lazy : unread.entrySet()) {
      if (name.startsWith(lazy.getValue())) {
        readOnce(lazy.getKey());
      }
    }
    return byTarget.getOrDefault(name, List.of());
  }

  /** It stays listed until it is read, so that another thread's class waits for that. */
  private synchronized void readOnce(LazyLibrary library) {
    if (unread.containsKey(library)) {
      try (OwnClasses own = new OwnClasses()) {
        if (library.isRules()) {
          readRules(library.hooks(), own);
        } else {
          read(library.hooksClass().replace('.', '/'), own);
        }
      } catch (IOException | IllegalAccessException | RuntimeException | LinkageError e) {
        warnings.failed(library.classes(), e);
      } finally {
        unread.remove(library);
      }
    }
  }

  private void add(LibraryPatch library) {
    libraries.add(library);
    for (String target : library.hooks.keySet()) {
      List<LibraryPatch> all = new ArrayList<>(byTarget.getOrDefault(target, List.of()));
      all.add(library);
      byTarget.put(target, all);
    }
  }

  private void start() {
    // The transformer must not be the first to load the classes that it runs on.
    librariesOf("");

    instrumentation.addTransformer(this, true);
    List<Class<?>> loaded = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (!type.isHidden()
          && !type.isArray()
          && !librariesOf(Type.getInternalName(type)).isEmpty()) {
        loaded.add(type);
      }
    }
    // All at once is quicker. One by one finds which of them fails.
    if (retransform(loaded) != null) {
      for (Class<?> type : loaded) {
        Throwable failure = retransform(List.of(type));
        for (LibraryPatch library : librariesOf(Type.getInternalName(type))) {
          if (failure != null && leaveAlone(library, copyIn(type.getClassLoader(), library))) {
            warnings.failed(lostWith(library), failure);
          }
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
    if (name == null || isOwn(loader, name, domain)) {
      return null;
    }
    byte[] patched = null;
    for (LibraryPatch library : librariesOf(name)) {
      byte[] more = patch(library, loader, name, loaded != null, patched == null ? bytes : patched);
      patched = more == null ? patched : more;
    }
    if (loader != null && loader != PLATFORM) {
      if (domain != null) {
        runtime.accept(name, domain);
      }
      byte[] more = unlisted.patch(loader, name, domain, patched == null ? bytes : patched);
      patched = more == null ? patched : more;
    }
    if (loaded != null && subclasses.containsKey(loaded)) {
      return patchOverrides(loaded, patched == null ? bytes : patched);
    }
    return patched;
  }

  private static boolean isOwn(
      @Nullable ClassLoader loader, String name, @Nullable ProtectionDomain domain) {
    return loader == null
        ? RuntimeInstaller.isInstalledName(name)
        : domain == OWN && name.startsWith("dev/ambit/agent/");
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
          if (!target.equals(first) && library.isRequired(target)) {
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
    runtime.accept(
        Installation.TURN_OFF, library.essential ? Installation.EVERYTHING : library.installedName);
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
