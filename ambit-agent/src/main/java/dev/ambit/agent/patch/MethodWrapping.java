package dev.ambit.agent.patch;

import dev.ambit.agent.runtime.Installation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Puts a method's body in a try block, whose finally runs what a hook returned at the start. */
final class MethodWrapping {
  private static final String RUNNABLE = "java/lang/Runnable";

  private MethodWrapping() {}

  static void wrap(MethodNode method, InsnList enter, int classVersion) {
    int slot = method.maxLocals++;
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof FrameNode frame) {
        frame.local = withRunnable(frame.local, slot);
      }
    }
    for (AbstractInsnNode exit : returnsOf(method)) {
      method.instructions.insertBefore(exit, leave(slot, "leave"));
    }
    LabelNode start = new LabelNode();
    LabelNode handler = new LabelNode();
    enter.add(new VarInsnNode(Opcodes.ASTORE, slot));
    enter.add(start);
    method.instructions.insert(enter);
    method.instructions.add(handler);
    if ((classVersion & 0xFFFF) >= Opcodes.V1_6) {
      Object[] locals = withRunnable(List.of(), slot).toArray();
      method.instructions.add(
          new FrameNode(
              Opcodes.F_NEW, locals.length, locals, 1, new Object[] {"java/lang/Throwable"}));
    }
    method.instructions.add(leave(slot, "leaveFailing"));
    method.instructions.add(new InsnNode(Opcodes.ATHROW));
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
  }

  static List<AbstractInsnNode> returnsOf(MethodNode method) {
    List<AbstractInsnNode> returns = new ArrayList<>();
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction.getOpcode() >= Opcodes.IRETURN && instruction.getOpcode() <= Opcodes.RETURN) {
        returns.add(instruction);
      }
    }
    return returns;
  }

  /** Clears the variable first, so that the handler does not leave again if leaving throws. */
  private static InsnList leave(int slot, String how) {
    InsnList code = new InsnList();
    code.add(new VarInsnNode(Opcodes.ALOAD, slot));
    code.add(new InsnNode(Opcodes.ACONST_NULL));
    code.add(new VarInsnNode(Opcodes.ASTORE, slot));
    code.add(
        new MethodInsnNode(
            Opcodes.INVOKESTATIC,
            RuntimeInstaller.installedName(Type.getInternalName(Installation.class)),
            how,
            "(L" + RUNNABLE + ";)V"));
    return code;
  }

  private static List<Object> withRunnable(List<Object> locals, int slot) {
    List<Object> extended = new ArrayList<>(locals);
    int used = 0;
    for (Object local : locals) {
      used += Opcodes.LONG.equals(local) || Opcodes.DOUBLE.equals(local) ? 2 : 1;
    }
    extended.addAll(Collections.nCopies(slot - used, Opcodes.TOP));
    extended.add(RUNNABLE);
    return extended;
  }
}
