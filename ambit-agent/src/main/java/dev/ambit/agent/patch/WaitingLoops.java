package dev.ambit.agent.patch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Tells whether a task's code waits inside a loop, as a worker or a poller does. It reads the
 * class, its superclasses and the classes around them.
 */
final class WaitingLoops implements Predicate<Class<?>> {
  private static final int DEEPEST = 4;
  private static final Set<String> WAITS =
      Set.of("wait", "take", "poll", "select", "accept", "receive", "waitFor");

  @Override
  public boolean test(Class<?> task) {
    try {
      Code code = new Code(task);
      for (MethodInsnNode start : code.starts()) {
        if (code.reaches(start, false, 0)) {
          return true;
        }
      }
      return false;
    } catch (RuntimeException unreadable) {
      return true;
    }
  }

  private static final class Code {
    private final Class<?> task;
    private final ClassFiles files;
    private final Set<String> family = new HashSet<>();
    private final Map<String, ClassNode> classes = new HashMap<>();

    Code(Class<?> task) {
      this.task = task;
      files = new ClassFiles(task.getClassLoader());
      for (Class<?> type = task;
          type != null && type.getClassLoader() != null;
          type = type.getSuperclass()) {
        family.add(outermost(Type.getInternalName(type)));
      }
    }

    /**
     * A lambda's class does not say which lambda it is, so this gives all that capture the same
     * types.
     */
    List<MethodInsnNode> starts() {
      String name = Type.getInternalName(task);
      if (!task.isHidden()) {
        return List.of(
            new MethodInsnNode(0, name, "run", "()V"),
            new MethodInsnNode(0, name, "call", "()Ljava/lang/Object;"));
      }
      List<Type> captured = new ArrayList<>();
      for (java.lang.reflect.Field field : task.getDeclaredFields()) {
        captured.add(Type.getType(field.getType()));
      }
      List<MethodInsnNode> found = new ArrayList<>();
      for (MethodNode method : read(name.substring(0, name.indexOf("$$Lambda"))).methods) {
        for (AbstractInsnNode each : method.instructions) {
          if (each instanceof InvokeDynamicInsnNode lambda
              && lambda.bsmArgs.length > 1
              && lambda.bsmArgs[1] instanceof Handle body
              && List.of(Type.getArgumentTypes(lambda.desc)).equals(captured)) {
            found.add(new MethodInsnNode(0, body.getOwner(), body.getName(), body.getDesc()));
          }
        }
      }
      return found;
    }

    boolean reaches(MethodInsnNode call, boolean inLoop, int depth) {
      if (inLoop && waits(call)) {
        return true;
      }
      MethodNode method = depth < DEEPEST ? find(call) : null;
      if (method == null) {
        return false;
      }
      // Backwards, so that a jump is met before the code that it repeats.
      int loopStart = Integer.MAX_VALUE;
      for (int i = method.instructions.size() - 1; i >= 0; i--) {
        AbstractInsnNode each = method.instructions.get(i);
        if (each instanceof JumpInsnNode jump) {
          int target = method.instructions.indexOf(jump.label);
          loopStart = target < i ? Math.min(loopStart, target) : loopStart;
        } else if (each instanceof MethodInsnNode inner
            && reaches(inner, inLoop || i > loopStart, depth + 1)) {
          return true;
        }
      }
      return false;
    }

    private static boolean waits(MethodInsnNode call) {
      return (WAITS.contains(call.name) && !call.owner.startsWith("java/util/function/"))
          || call.name.startsWith("sleep")
          || call.name.startsWith("park")
          || call.name.startsWith("await");
    }

    private @Nullable MethodNode find(MethodInsnNode call) {
      for (String owner = call.owner;
          owner != null && family.contains(outermost(owner));
          owner = read(owner).superName) {
        for (MethodNode method : read(owner).methods) {
          if (method.name.equals(call.name) && method.desc.equals(call.desc)) {
            return method;
          }
        }
      }
      return null;
    }

    private ClassNode read(String name) {
      ClassNode node = classes.get(name);
      if (node == null) {
        node = new ClassNode();
        new ClassReader(files.bytesOf(name))
            .accept(node, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        classes.put(name, node);
      }
      return node;
    }

    private static String outermost(String name) {
      int nested = name.indexOf('$');
      return nested < 0 ? name : name.substring(0, nested);
    }
  }
}
