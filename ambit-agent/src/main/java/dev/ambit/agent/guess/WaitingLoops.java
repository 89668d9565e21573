package dev.ambit.agent.guess;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Tells whether a task's code loops, and whether it waits in that loop, as a worker does. It
 * follows calls within the class, its superclasses and the class around them. It reads no file: it
 * keeps the bytes of each class that may wait or is a Runnable, as that loads.
 */
public final class WaitingLoops implements ToIntBiFunction<Class<?>, @Nullable String> {

  private static final int DEEPEST = 4;
  private static final Set<String> WAITS =
      Set.of(
          "wait", "take", "poll", "select", "receive", "waitFor", "drainTo", "yield", "onSpinWait");

  private final Map<ClassLoader, Map<String, byte[]>> kept =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Is shown each class that loads from a jar. */
  public void loading(ClassLoader loader, String name, byte[] bytes) {
    ClassReader reader = new ClassReader(bytes);
    if (Arrays.asList(reader.getInterfaces()).contains("java/lang/Runnable")
        || mayWait(reader, bytes)) {
      kept.putIfAbsent(loader, new ConcurrentHashMap<>());
      requireNonNull(kept.get(loader)).put(name, bytes);
    }
  }

  private static boolean mayWait(ClassReader reader, byte[] bytes) {
    char[] buffer = new char[reader.getMaxStringLength()];
    for (int i = 1; i < reader.getItemCount(); i++) {
      int at = reader.getItem(i);
      int tag = at == 0 ? 0 : bytes[at - 1];
      // A method's reference, of a class or of an interface.
      if ((tag == 10 || tag == 11)
          && mayBeAWait(
              bytes,
              reader.getItem(
                  reader.readUnsignedShort(reader.getItem(reader.readUnsignedShort(at + 2)))))
          && waits(
              reader.readClass(at, buffer),
              reader.readUTF8(reader.getItem(reader.readUnsignedShort(at + 2)), buffer))) {
        return true;
      }
    }
    return false;
  }

  /** Spares most names being decoded. */
  private static boolean mayBeAWait(byte[] bytes, int name) {
    return "wtpsrdayo".indexOf((char) bytes[name + 2]) >= 0
        && "aoerlwcin".indexOf((char) bytes[name + 3]) >= 0;
  }

  private static boolean waits(String owner, String method) {
    return WAITS.contains(method)
        || method.startsWith("sleep")
        || method.startsWith("park")
        || method.startsWith("await")
        || (method.equals("accept") && owner.contains("Socket"));
  }

  /**
   * Answers for one method, or for a task's run or call.
   *
   * @param method with its descriptor
   */
  @Override
  public int applyAsInt(Class<?> task, @Nullable String method) {
    try {
      Code code = new Code(task);
      return code.waitsInALoop(method)
          ? Guesses.WAITS_IN_A_LOOP
          : code.loops ? Guesses.LOOPS : Guesses.NO_LOOP;
    } catch (RuntimeException unreadable) {
      return Guesses.WAITS_IN_A_LOOP;
    }
  }

  private final class Code {
    /** Those that were kept, by name: the task's class and its superclasses first. */
    private final Map<String, ClassNode> family = new LinkedHashMap<>();

    private final List<String> lineage = new ArrayList<>();

    /** Whether any code that was followed has a loop. */
    boolean loops;

    Code(Class<?> task) {
      for (Class<?> type = task;
          type != null && type.getClassLoader() != null;
          type = type.getSuperclass()) {
        String name = type.getName().replace('.', '/');
        lineage.add(name);
        String outermost = name.indexOf('$') < 0 ? name : name.substring(0, name.indexOf('$'));
        for (Map.Entry<String, byte[]> each :
            kept.getOrDefault(type.getClassLoader(), Map.of()).entrySet()) {
          if (each.getKey().equals(outermost) || each.getKey().startsWith(outermost + "$")) {
            ClassNode node = new ClassNode();
            new ClassReader(each.getValue())
                .accept(node, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
            family.put(each.getKey(), node);
          }
        }
      }
    }

    boolean waitsInALoop(@Nullable String method) {
      boolean found = false;
      for (String start :
          method == null ? List.of("run()V", "call()Ljava/lang/Object;") : List.of(method)) {
        MethodNode own = find(lineage.get(0), start);
        if (own != null && reaches(own, false, 0)) {
          return true;
        }
        found |= own != null;
      }
      // The task's own method was not kept, so it may call any method of its superclasses or of the
      // class around it.
      for (ClassNode type : found ? List.<ClassNode>of() : family.values()) {
        if (lineage.contains(type.name) || lineage.get(0).startsWith(type.name + "$")) {
          for (MethodNode each : type.methods) {
            if (reaches(each, false, 0)) {
              return true;
            }
          }
        }
      }
      return false;
    }

    private boolean reaches(MethodNode method, boolean inLoop, int depth) {
      // Backwards, so that a jump is met before the code that it repeats.
      int loopStart = Integer.MAX_VALUE;
      for (int i = method.instructions.size() - 1; i >= 0; i--) {
        AbstractInsnNode each = method.instructions.get(i);
        if (each instanceof JumpInsnNode jump) {
          int target = method.instructions.indexOf(jump.label);
          loopStart = target < i ? Math.min(loopStart, target) : loopStart;
          loops |= target < i;
        } else if (each instanceof MethodInsnNode call) {
          boolean repeated = inLoop || i > loopStart;
          MethodNode called = depth < DEEPEST ? find(call.owner, call.name + call.desc) : null;
          if ((repeated && waits(call.owner, call.name))
              || (called != null && reaches(called, repeated, depth + 1))) {
            return true;
          }
        }
      }
      return false;
    }

    private @Nullable MethodNode find(String owner, String method) {
      for (String name : lineage.contains(owner) ? lineage : List.of(owner)) {
        ClassNode type = family.get(name);
        for (MethodNode each : type == null ? List.<MethodNode>of() : type.methods) {
          if (method.equals(each.name + each.desc) && each.instructions.size() > 0) {
            return each;
          }
        }
      }
      return null;
    }
  }
}
