package dev.ambit.agent.patch;

import static java.util.Objects.requireNonNull;

import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Puts the hooks for {@link Hook#ANY_EXECUTOR} into classes that no library names: one around each
 * {@code execute(Runnable)}, and one in place of {@code Runnable.run} wherever such tasks are run.
 */
final class ExecutorPatch {
  private static final String RUNNABLE = "java/lang/Runnable";
  private static final String EXECUTE = "execute(Runnable)";

  private final List<HookMethod> onExecute = new ArrayList<>();
  private final MethodInsnNode inExecutor;

  /** The optional hook, for a class that may be no part of one. */
  private final MethodInsnNode besideQueue;

  ExecutorPatch(LibraryPatch library) {
    Map<Boolean, MethodInsnNode> runs = new HashMap<>();
    for (HookMethod hook : requireNonNull(library.hooks.get(Hook.ANY_EXECUTOR))) {
      if (hook.place == Place.INSTEAD_OF_CALL) {
        runs.put(hook.optional, hook.invocation());
      } else {
        onExecute.add(hook);
      }
    }
    inExecutor = requireNonNull(runs.get(false));
    besideQueue = requireNonNull(runs.get(true));
  }

  /** What the constant pool lets a class be, which for nearly all is nothing. */
  static final class Signs {
    boolean runnable;
    boolean takesRunnable;
    boolean execute;
    boolean run;
    boolean queue;
    boolean usesAmbit;
    boolean callsExecutor;

    Signs(byte[] bytes) {
      for (ConstantPool pool = new ConstantPool(bytes); pool.nextText(); ) {
        runnable = runnable || pool.is(RUNNABLE);
        takesRunnable = takesRunnable || pool.is("(Ljava/lang/Runnable;)V");
        execute = execute || pool.is("execute");
        run = run || pool.is("run");
        for (int i = 0; !callsExecutor && i < DirectCallPatch.OWNERS.size(); i++) {
          callsExecutor = pool.is(DirectCallPatch.OWNERS.get(i));
        }
        usesAmbit = usesAmbit || pool.is("dev/ambit/ContextVar");
        queue = queue || pool.endsWith("Queue") || pool.endsWith("Deque");
      }
    }

    boolean mayExecute() {
      return execute && takesRunnable;
    }

    boolean mayRun() {
      return runnable && run;
    }
  }

  /** Returns null if the class is neither an executor nor part of one. */
  byte @Nullable [] apply(String name, byte[] bytes, Signs signs, ClassFiles files) {
    boolean executes = signs.mayExecute() && declaresExecute(bytes);
    byte[] patched = executes ? ClassPatch.apply(bytes, onExecute, files, false) : null;
    boolean part = signs.mayRun() && (executes || isPartOfOne(name, files));
    if (part || (signs.mayRun() && signs.queue)) {
      byte[] running =
          replaceRuns(patched == null ? bytes : patched, part ? inExecutor : besideQueue);
      return running == null ? patched : running;
    }
    return patched;
  }

  private static boolean declaresExecute(byte[] bytes) {
    for (MethodNode method : new TargetClass(bytes).methods(EXECUTE)) {
      if ((method.access & Opcodes.ACC_STATIC) == 0
          && method.desc.equals("(L" + RUNNABLE + ";)V")) {
        return true;
      }
    }
    return false;
  }

  private static boolean isPartOfOne(String name, ClassFiles files) {
    int nested = name.lastIndexOf('$');
    String outer = nested < 0 ? null : name.substring(0, nested);
    return name.endsWith("Executor")
        || name.endsWith("EventLoop")
        || name.startsWith("org/jboss/threads/")
        || (outer != null
            && ((files.has(outer) && declaresExecute(files.bytesOf(outer)))
                || isPartOfOne(outer, files)));
  }

  private static byte @Nullable [] replaceRuns(byte[] bytes, MethodInsnNode run) {
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    boolean[] found = {false};
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            return new Runs(
                super.visitMethod(access, name, descriptor, signature, exceptions), run, found);
          }
        },
        0);
    return found[0] ? writer.toByteArray() : null;
  }

  /** Replaces {@code task.run()} and {@code Runnable::run}. */
  private static final class Runs extends MethodVisitor {
    private final MethodInsnNode run;
    private final boolean[] found;

    Runs(MethodVisitor code, MethodInsnNode run, boolean[] found) {
      super(Opcodes.ASM9, code);
      this.run = run;
      this.found = found;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      if (opcode == Opcodes.INVOKEINTERFACE && owner.equals(RUNNABLE) && name.equals("run")) {
        found[0] = true;
        super.visitMethodInsn(Opcodes.INVOKESTATIC, run.owner, run.name, run.desc, false);
      } else {
        super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
      }
    }

    /**
     * A bound reference, {@code task::run}, is left: it may be to a subtype, which a static method
     * must match exactly.
     */
    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle bootstrap, Object... arguments) {
      boolean replaces =
          bootstrap.getName().equals("metafactory")
              && descriptor.startsWith("()")
              && arguments[1] instanceof Handle target
              && target.getOwner().equals(RUNNABLE)
              && target.getName().equals("run");
      Object[] given = replaces ? arguments.clone() : arguments;
      if (replaces) {
        found[0] = true;
        given[1] = new Handle(Opcodes.H_INVOKESTATIC, run.owner, run.name, run.desc, false);
      }
      super.visitInvokeDynamicInsn(name, descriptor, bootstrap, given);
    }
  }
}
