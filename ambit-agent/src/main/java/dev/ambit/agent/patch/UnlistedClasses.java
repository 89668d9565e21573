package dev.ambit.agent.patch;

import dev.ambit.agent.guess.WaitingLoops;
import dev.ambit.agent.runtime.Installation;
import dev.ambit.common.internal.ApplicationCode;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Looks at each class that loads for what no library names: executors, and the fields that are to
 * be carried.
 */
final class UnlistedClasses implements Runnable {
  private final Options options;
  private final Warnings warnings;
  private final BiConsumer<String, Object> runtime;
  private final @Nullable ExecutorPatch executors;
  private final @Nullable WaitingLoops loops;
  private final @Nullable AuditPatch audit;

  /** The rules of the user whose class has not loaded. */
  private final Map<String, Rule> unseen = new ConcurrentHashMap<>();

  private final Map<String, Boolean> seen = new ConcurrentHashMap<>();

  UnlistedClasses(
      Options options,
      Warnings warnings,
      @Nullable ExecutorPatch executors,
      BiConsumer<String, Object> runtime,
      @Nullable WaitingLoops loops) {
    this.runtime = runtime;
    this.loops = loops;
    audit = options.audits() ? new AuditPatch(options.audit) : null;
    for (List<Rule> file : options.rules.values()) {
      for (Rule rule : file) {
        if (!rule.methods.isEmpty() && !rule.optional) {
          unseen.put(rule.type.replace('.', '/'), rule);
        }
      }
    }
    this.options = options;
    this.warnings = warnings;
    this.executors = executors;
    if (!options.carried.isEmpty() || !unseen.isEmpty()) {
      Runtime.getRuntime().addShutdownHook(new Thread(null, this, "ambit-agent-exit", 0, false));
    }
  }

  /** Returns null if the class is to stay as it is. */
  byte @Nullable [] patch(
      ClassLoader loader, String name, @Nullable ProtectionDomain domain, byte[] bytes) {
    unseen.remove(name);
    byte[] audited = audit(name, domain, bytes);
    byte[] carrying = carry(loader, name, audited == null ? bytes : audited);
    byte[] patched = carrying == null ? audited : carrying;
    // A generated proxy passes its tasks to a class that is patched itself.
    if (executors == null
        || name.contains("$$")
        || name.startsWith("jdk/")
        || name.startsWith("dev/ambit/concurrent/")
        || name.startsWith("dev/ambit/scope/")) {
      return patched;
    }
    try {
      if (loops != null && !isInAFolder(domain)) {
        loops.loading(loader, name, bytes);
      }
      ExecutorPatch.Signs signs = new ExecutorPatch.Signs(bytes);
      if (signs.usesAmbit) {
        runtime.accept(name, Installation.USES_AMBIT);
      }
      byte[] executor =
          signs.mayExecute() || signs.mayRun()
              ? executors.apply(
                  name, patched == null ? bytes : patched, signs, new ClassFiles(loader))
              : null;
      patched = executor == null ? patched : executor;
      byte[] direct =
          signs.callsExecutor && (signs.usesAmbit || isInAFolder(domain))
              ? DirectCallPatch.apply(patched == null ? bytes : patched)
              : null;
      return direct == null ? patched : direct;
    } catch (RuntimeException | LinkageError e) {
      warnings.failed(name.replace('/', '.'), e);
      return patched;
    }
  }

  /** A first guess at what is the application's, which spares the libraries the patch. */
  private static boolean isInAFolder(@Nullable ProtectionDomain domain) {
    return domain != null && ApplicationCode.isFolder(domain);
  }

  private byte @Nullable [] audit(String name, @Nullable ProtectionDomain domain, byte[] bytes) {
    try {
      return audit == null ? null : audit.apply(name, isInAFolder(domain), bytes);
    } catch (RuntimeException | LinkageError e) {
      System.err.println(
          "[ambit-agent] WARNING: "
              + name.replace('/', '.')
              + " is NOT audited: "
              + e
              + ". Use a newer agent.");
      return null;
    }
  }

  private byte @Nullable [] carry(ClassLoader loader, String name, byte[] bytes) {
    Set<String> fields =
        options.carried.isEmpty() ? null : options.carried.get(Options.keyOf(name));
    if (fields == null) {
      return null;
    }
    seen.put(Options.keyOf(name), true);
    try {
      return InitializerPatch.apply(bytes, fields, new ClassFiles(loader));
    } catch (RuntimeException e) {
      warnings.notCarried(
          name, fields, e instanceof Misfit ? String.valueOf(e.getMessage()) : e.toString());
      return null;
    }
  }

  /** A class may sit in any loader, so a misspelt name shows only when the JVM ends without it. */
  @Override
  public void run() {
    for (Rule rule : unseen.values()) {
      warnings.unused(rule);
    }
    for (Map.Entry<String, Set<String>> carried : options.carried.entrySet()) {
      if (!carried.getValue().isEmpty() && !seen.containsKey(carried.getKey())) {
        warnings.notCarried(
            carried.getKey(), carried.getValue(), "no class of that name was loaded");
      }
    }
  }
}
