package dev.ambit.agent.patch;

import dev.ambit.agent.audit.WorkerLoops;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Has one method tell {@link WorkerLoops} what it puts in queues, takes from them and waits for.
 */
final class QueueCalls {
  private static final String LOOPS =
      RuntimeInstaller.installedName(Type.getInternalName(WorkerLoops.class));
  private static final String OBJECT = "Ljava/lang/Object;";
  private static final Set<String> PUTS =
      Set.of(
          "add",
          "addFirst",
          "addLast",
          "offer",
          "offerFirst",
          "offerLast",
          "put",
          "putFirst",
          "putLast",
          "transfer");
  private static final Set<String> TAKES =
      Set.of(
          "poll",
          "pollFirst",
          "pollLast",
          "remove",
          "removeFirst",
          "removeLast",
          "take",
          "takeFirst",
          "takeLast");

  private final MethodNode method;
  private final AbstractInsnNode[] code;

  /** The first and last instruction of each loop. */
  private final Map<Integer, Integer> loops = new HashMap<>();

  private QueueCalls(MethodNode method) {
    this.method = method;
    code = method.instructions.toArray();
    for (int at = 0; at < code.length; at++) {
      if (code[at] instanceof JumpInsnNode jump && method.instructions.indexOf(jump.label) < at) {
        loops.put(method.instructions.indexOf(jump.label), at);
      }
    }
  }

  /** Returns whether it has changed the method. */
  static boolean patch(ClassNode type, MethodNode method) {
    int before = method.instructions.size();
    new QueueCalls(method).patchCalls(type);
    return method.instructions.size() > before;
  }

  private void patchCalls(ClassNode type) {
    int line = 0;
    boolean takes = false;
    boolean runsWhatItTook = false;
    for (int at = 0; at < code.length; at++) {
      line = code[at] instanceof LineNumberNode number ? number.line : line;
      if (!(code[at] instanceof MethodInsnNode call)
          || call.getOpcode() == Opcodes.INVOKESTATIC
          || call.getOpcode() == Opcodes.INVOKESPECIAL) {
        continue;
      }
      boolean queue =
          call.owner.startsWith("java/util/")
              && (call.owner.endsWith("Queue")
                  || call.owner.endsWith("Deque")
                  || call.owner.endsWith("LinkedList"));
      if (queue && PUTS.contains(call.name) && call.desc.startsWith("(" + OBJECT)) {
        puts(
            call,
            type.name.replace('/', '.')
                + "."
                + method.name
                + "("
                + type.sourceFile
                + ":"
                + line
                + ")");
      } else if (queue && TAKES.contains(call.name) && call.desc.endsWith(OBJECT)) {
        boolean runs = callsAFunctionAfter(at);
        takes(call, siteOf(type, at), loopsAround(at) > 0, runs);
        runsWhatItTook |= runs;
        takes |= runs || loopsAround(at) > 0;
      } else if (queue
          && call.name.equals("drainTo")
          && call.desc.startsWith("(Ljava/util/Collection;")) {
        drains(call, siteOf(type, at), loopsAround(at) > 0);
        takes |= loopsAround(at) > 0;
      } else if (runsWhatItTook && isAFunctions(call)) {
        method.instructions.insert(call, hook("done", "()V"));
        runsWhatItTook = false;
      } else if (loopsAround(at) > 1
          && (call.name.equals("wait")
              || (call.name.startsWith("await") && call.owner.endsWith("/Condition")))) {
        // One loop around a wait only checks its condition. A second serves one job after another.
        method.instructions.insertBefore(call, hook("waits", "()V"));
        takes = true;
      }
    }
    for (AbstractInsnNode exit :
        takes ? MethodWrapping.returnsOf(method) : List.<AbstractInsnNode>of()) {
      method.instructions.insertBefore(exit, hook("done", "()V"));
    }
  }

  private void puts(MethodInsnNode call, String line) {
    InsnList before = saving(call);
    before.add(new VarInsnNode(Opcodes.ALOAD, method.maxLocals));
    before.add(new VarInsnNode(Opcodes.ALOAD, method.maxLocals + 1));
    before.add(new LdcInsnNode(line));
    before.add(hook("queued", "(" + OBJECT + OBJECT + "Ljava/lang/String;)V"));
    method.instructions.insertBefore(call, before);
  }

  private void takes(MethodInsnNode call, String site, boolean inALoop, boolean runsIt) {
    InsnList before = saving(call);
    if (inALoop || runsIt) {
      before.add(hook("done", "()V"));
    }
    method.instructions.insertBefore(call, before);
    InsnList after = new InsnList();
    after.add(new InsnNode(Opcodes.DUP));
    after.add(new VarInsnNode(Opcodes.ALOAD, method.maxLocals));
    after.add(new LdcInsnNode(site));
    after.add(new InsnNode(inALoop ? Opcodes.ICONST_1 : Opcodes.ICONST_0));
    after.add(new InsnNode(runsIt ? Opcodes.ICONST_1 : Opcodes.ICONST_0));
    after.add(hook("took", "(" + OBJECT + OBJECT + "Ljava/lang/String;ZZ)V"));
    method.instructions.insert(call, after);
  }

  private void drains(MethodInsnNode call, String site, boolean inALoop) {
    method.instructions.insertBefore(call, saving(call));
    InsnList after = new InsnList();
    after.add(new InsnNode(Opcodes.DUP));
    after.add(new VarInsnNode(Opcodes.ALOAD, method.maxLocals));
    after.add(new VarInsnNode(Opcodes.ALOAD, method.maxLocals + 1));
    after.add(new LdcInsnNode(site));
    after.add(new InsnNode(inALoop ? Opcodes.ICONST_1 : Opcodes.ICONST_0));
    after.add(hook("drained", "(I" + OBJECT + OBJECT + "Ljava/lang/String;Z)V"));
    method.instructions.insert(call, after);
  }

  private String siteOf(ClassNode type, int at) {
    return type.name + "." + method.name + method.desc + at;
  }

  /**
   * Copies a call's receiver and arguments into the locals past the method's own, and leaves the
   * stack as it was.
   */
  private InsnList saving(MethodInsnNode call) {
    InsnList store = new InsnList();
    InsnList load = new InsnList();
    int slot = method.maxLocals + 1;
    for (Type argument : Type.getArgumentTypes(call.desc)) {
      store.insert(new VarInsnNode(argument.getOpcode(Opcodes.ISTORE), slot));
      load.add(new VarInsnNode(argument.getOpcode(Opcodes.ILOAD), slot));
      slot += argument.getSize();
    }
    store.add(new InsnNode(Opcodes.DUP));
    store.add(new VarInsnNode(Opcodes.ASTORE, method.maxLocals));
    store.add(load);
    return store;
  }

  private int loopsAround(int at) {
    int count = 0;
    for (Map.Entry<Integer, Integer> loop : loops.entrySet()) {
      count += loop.getKey() <= at && at <= loop.getValue() ? 1 : 0;
    }
    return count;
  }

  private boolean callsAFunctionAfter(int take) {
    for (int at = take + 1; at < code.length; at++) {
      if (code[at] instanceof MethodInsnNode call && isAFunctions(call)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isAFunctions(MethodInsnNode call) {
    return call.getOpcode() == Opcodes.INVOKEINTERFACE
        && (call.owner.equals("java/lang/Runnable")
            || call.owner.endsWith("/Callable")
            || call.owner.startsWith("java/util/function/"));
  }

  private static MethodInsnNode hook(String name, String descriptor) {
    return new MethodInsnNode(Opcodes.INVOKESTATIC, LOOPS, name, descriptor);
  }
}
