package dev.ambit.agent.patch;

import dev.ambit.agent.hook.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Puts hooks into one class. It gets all of them or none, since half of a pair would leak a
 * context.
 *
 * <p>This is ASM and not Byte Buddy's Advice, because an agent that applies Advice to the same
 * classes starts more slowly than TransmittableThreadLocal's, which is this agent's budget. Advice
 * also cannot go at a call inside a method, as the pools' hooks must.
 */
final class ClassPatch {
  private final TargetClass target;
  private final ClassFiles files;
  private final boolean withField;

  private ClassPatch(TargetClass target, ClassFiles files, boolean withField) {
    this.target = target;
    this.files = files;
    this.withField = withField;
  }

  /** Returns the patched class, or throws {@link Misfit}. */
  static byte[] apply(byte[] bytes, List<HookMethod> hooks, ClassFiles files, boolean withField) {
    TargetClass target = new TargetClass(bytes);
    files.add(target.outline);
    List<MethodNode> needed = new ArrayList<>();
    for (HookMethod hook : hooks) {
      for (String name : hook.methods) {
        List<MethodNode> methods = hook.methodsOf(target, name);
        if (methods.isEmpty() && !hook.optional) {
          throw target.misfit(
              hook,
              "has no method "
                  + name
                  + (hook.rule == null || !hook.rule.action().endsWith("Argument")
                      ? ""
                      : " that takes a " + hook.rule.subject));
        }
        needed.addAll(methods);
      }
    }
    target.withCode(needed);
    ClassPatch patch = new ClassPatch(target, files, withField);
    for (HookMethod hook : hooks) {
      for (String name : hook.methods) {
        patch.insert(hook, name);
      }
    }
    return target.write(withField);
  }

  private void insert(HookMethod hook, String name) {
    int calls = 0;
    for (MethodNode method : target.withCode(hook.methodsOf(target, name))) {
      if (hook.call.isEmpty()) {
        insertInMethod(hook, method);
      } else {
        calls += insertAtCalls(hook, method, new HashSet<>());
      }
    }
    if (!hook.call.isEmpty() && calls == 0) {
      throw target.misfit(hook, "has no fitting call to " + hook.call + " in its method " + name);
    }
  }

  private void insertInMethod(HookMethod hook, MethodNode method) {
    HookCall call = new HookCall(hook, method, target, files, withField);
    if (hook.place == Place.EXIT) {
      for (AbstractInsnNode exit : MethodWrapping.returnsOf(method)) {
        InsnList code = call.code();
        if (hook.operands() == 1) {
          if (!files.isAssignable(Type.getReturnType(method.desc), hook.parameters[0])) {
            throw target.misfit(hook, "returns no fitting object from its method " + method.name);
          }
          code.insert(new InsnNode(Opcodes.DUP));
        }
        method.instructions.insertBefore(exit, code);
      }
    } else if (hook.place == Place.AROUND) {
      if (method.name.equals("<init>")) {
        throw target.misfit(hook, "cannot have a hook around its constructor");
      }
      MethodWrapping.wrap(method, call.code(), target.outline.version);
    } else {
      method.instructions.insert(call.code());
    }
  }

  /** Returns how many calls it found. If the method has none, it looks where the body has moved. */
  private int insertAtCalls(HookMethod hook, MethodNode method, Set<MethodNode> seen) {
    if (!seen.add(method)) {
      return 0;
    }
    int found = 0;
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof MethodInsnNode call && fits(hook, call)) {
        found++;
        InsnList code = new HookCall(hook, method, target, files, withField).code();
        if (hook.place == Place.BEFORE_CALL) {
          method.instructions.insertBefore(call, code);
        } else if (hook.place == Place.AFTER_CALL) {
          if (hook.operands() == 1) {
            code.insert(
                new InsnNode(hook.parameters[0].getSize() == 2 ? Opcodes.DUP2 : Opcodes.DUP));
          }
          method.instructions.insert(call, code);
        } else {
          method.instructions.insert(call, code);
          method.instructions.remove(call);
        }
      }
    }
    if (found == 0) {
      for (MethodNode delegate : target.delegatesOf(method)) {
        found += insertAtCalls(hook, delegate, seen);
      }
    }
    return found;
  }

  private boolean fits(HookMethod hook, MethodInsnNode call) {
    if (!call.name.equals(hook.call) || RuntimeInstaller.isInstalledName(call.owner)) {
      return false;
    }
    Type result = Type.getReturnType(call.desc);
    if (hook.place != Place.INSTEAD_OF_CALL) {
      return hook.operands() == 0 || files.isAssignable(result, hook.parameters[0]);
    }
    List<Type> operands = new ArrayList<>(Arrays.asList(Type.getArgumentTypes(call.desc)));
    if (call.getOpcode() != Opcodes.INVOKESTATIC) {
      operands.add(0, Type.getObjectType(call.owner));
    }
    // A hook could not make a call to super: it would reach the override again.
    boolean fits =
        call.getOpcode() != Opcodes.INVOKESPECIAL
            && operands.size() == hook.operands()
            && files.isAssignable(hook.result, result);
    for (int i = 0; fits && i < operands.size(); i++) {
      fits = files.isAssignable(operands.get(i), hook.parameters[i]);
    }
    return fits;
  }
}
