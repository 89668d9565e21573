package dev.ambit.agent;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Patches each target as it loads, or at once if it has. It also patches Thread subclasses on
 * demand.
 */
final class Patcher implements ClassFileTransformer, Consumer<Class<?>> {
  private final Instrumentation instrumentation;
  private final Map<String, Target> targets = Targets.all();
  private final Set<String> reported = ConcurrentHashMap.newKeySet();
  private final Set<Class<?>> threadClasses =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  /** A loaded class cannot gain a field, nor lose it when another agent transforms it again. */
  private final Set<String> givenField = ConcurrentHashMap.newKeySet();

  Patcher(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
  }

  void start() {
    instrumentation.addTransformer(this, true);
    List<Class<?>> loaded = new ArrayList<>();
    for (Class<?> type : instrumentation.getInitiatedClasses(null)) {
      if (targets.containsKey(Type.getInternalName(type))) {
        loaded.add(type);
      }
    }
    retransform(loaded);
  }

  /** Patches the run method that a subclass of Thread declares. */
  @Override
  public void accept(Class<?> threadClass) {
    threadClasses.add(threadClass);
    retransform(List.of(threadClass));
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> loaded,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    Target target = loader == null && name != null ? targets.get(name) : null;
    if (target == null && loaded != null && threadClasses.contains(loaded)) {
      target = Targets.threadSubclass();
    }
    if (target == null || name == null) {
      return null;
    }
    try {
      boolean withField =
          Targets.WITH_FIELD.contains(name) && (loaded == null || givenField.contains(name));
      byte[] patched = target.apply(bytes, withField);
      if (withField) {
        givenField.add(name);
      }
      return patched;
    } catch (RuntimeException | LinkageError e) {
      report(name, e);
      return null;
    }
  }

  /** All at once is quicker. One by one finds which of them fails. */
  private void retransform(List<Class<?>> types) {
    try {
      instrumentation.retransformClasses(types.toArray(new Class<?>[0]));
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
      for (Class<?> type : types) {
        if (types.size() == 1) {
          report(Type.getInternalName(type), e);
        } else {
          retransform(List.of(type));
        }
      }
    }
  }

  private void report(String name, Throwable why) {
    if (reported.add(name)) {
      Agent.report(name.replace('/', '.'), why.toString());
    }
  }
}
