package dev.ambit.agent.patch;

import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * One compiled {@link Library}, or one file of rules: its hooks for this version of Java, by the
 * class that they patch.
 */
final class LibraryPatch {
  static final String ACTIONS = "dev/ambit/agent/runtime/RuleActions";

  final String title;
  final boolean essential;
  final String installedName;
  final Map<String, List<HookMethod>> hooks = new LinkedHashMap<>();

  private final List<String> addsFieldTo;

  LibraryPatch(Class<?> type, OwnClasses own) throws IOException {
    this(Type.getInternalName(type), own);
  }

  LibraryPatch(String type, OwnClasses own) throws IOException {
    ClassNode node = new ClassNode();
    new ClassReader(own.bytesOf(type)).accept(node, ClassReader.SKIP_CODE);
    Annotations annotations = new Annotations(node.visibleAnnotations);
    if (!annotations.has(Library.class) || (node.access & Opcodes.ACC_PUBLIC) == 0) {
      throw new IllegalArgumentException(type + " must be a public @Library");
    }
    title = annotations.get(Library.class, "value", "");
    essential = annotations.get(Library.class, "essential", false);
    addsFieldTo = annotations.get(Library.class, "addsFieldTo", List.<String>of());
    installedName = RuntimeInstaller.installedName(node.name).replace('/', '.');
    for (MethodNode method : node.methods) {
      if (new Annotations(method.visibleAnnotations).has(Hook.class)) {
        HookMethod hook = new HookMethod(node.name, method);
        if (hook.since <= Runtime.version().feature()) {
          for (String target : hook.targets) {
            hooksOf(target).add(hook);
          }
        }
      }
    }
    for (String target : addsFieldTo) {
      hooksOf(target.replace('.', '/'));
    }
  }

  /** Makes one of the rules in a file that are about methods. */
  LibraryPatch(String title, List<Rule> rules, OwnClasses own) throws IOException {
    this.title = title;
    essential = false;
    installedName = title;
    addsFieldTo = new ArrayList<>();
    ClassNode actions = new ClassNode();
    for (Rule rule : rules) {
      if (!rule.methods.isEmpty() && actions.name == null) {
        new ClassReader(own.bytesOf(ACTIONS)).accept(actions, ClassReader.SKIP_CODE);
      }
      for (MethodNode action : rule.methods.isEmpty() ? List.<MethodNode>of() : actions.methods) {
        if (action.name.equals(rule.action())) {
          hooksOf(rule.type.replace('.', '/')).add(new HookMethod(ACTIONS, action, rule));
        }
      }
      if (rule.action().equals("notesThis") || rule.action().equals("startsThis")) {
        addsFieldTo.add(rule.type);
      }
    }
  }

  boolean addsFieldTo(String target) {
    return addsFieldTo.contains(target.replace('/', '.'));
  }

  /** Returns the class with all its hooks, or throws {@link Misfit}. */
  byte[] apply(String target, byte[] bytes, ClassFiles files, boolean withField) {
    return ClassPatch.apply(bytes, hooks.getOrDefault(target, List.of()), files, withField);
  }

  /** Throws {@link Misfit} unless every class fits as it is on disk. Loads none of them. */
  void check(ClassFiles files) {
    for (String target : hooks.keySet()) {
      if (isRequired(target) || files.has(target)) {
        apply(target, files.bytesOf(target), files, addsFieldTo(target));
      }
    }
  }

  boolean isRequired(String target) {
    for (HookMethod hook : hooks.getOrDefault(target, List.of())) {
      if (!hook.optional && !target.equals(Hook.ANY_EXECUTOR)) {
        return true;
      }
    }
    return addsFieldTo(target) && hooks.getOrDefault(target, List.of()).isEmpty();
  }

  /** Returns the hooks that follow overrides into this class. */
  List<HookMethod> hooksForOverridesIn(Class<?> subclass) {
    List<HookMethod> found = new ArrayList<>();
    for (Class<?> type = subclass.getSuperclass(); type != null; type = type.getSuperclass()) {
      for (HookMethod hook : hooks.getOrDefault(Type.getInternalName(type), List.of())) {
        if (hook.overrides) {
          found.add(hook);
        }
      }
    }
    return found;
  }

  private List<HookMethod> hooksOf(String target) {
    List<HookMethod> known = hooks.get(target);
    if (known == null) {
      known = new ArrayList<>();
      hooks.put(target, known);
    }
    return known;
  }
}
