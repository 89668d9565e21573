package dev.ambit.toolbar.internal.recording;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * The exception handlers of one class, from its class file. A compiler copies a finally block, or
 * the closing of a resource, into a handler. So a call's position tells whether an exception was
 * passing.
 */
final class Handlers {
  private static final ClassValue<Handlers> KNOWN =
      new ClassValue<>() {
        @Override
        protected Handlers computeValue(Class<?> type) {
          return new Handlers(type);
        }
      };

  /**
   * @param handlers those that must have been entered to reach it
   */
  private record Call(int offset, int line, String name, List<Handler> handlers) {}

  private record Handler(
      @Nullable String type,
      Set<Integer> guardedLines,
      List<Call> guardedCalls,
      boolean guardsAThrowOfAVariable) {
    boolean catches(Throwable failure, int line, boolean madeHere) {
      return (line < 0
              || guardedLines.contains(line)
              || (madeHere && guardsAThrowOfAVariable && line < Collections.min(guardedLines)))
          && (type == null
              || Stream.<Class<?>>iterate(
                      failure.getClass(), Objects::nonNull, Class::getSuperclass)
                  .anyMatch(each -> each.getName().replace('.', '/').equals(type)));
    }
  }

  /** By the name and descriptor of the methods that have handlers. */
  private final Map<String, List<Call>> calls = new HashMap<>();

  private Handlers(Class<?> type) {
    try (InputStream in =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      if (in != null) {
        read(in.readAllBytes());
      }
    } catch (IOException | RuntimeException unreadable) {
      calls.clear();
    }
  }

  /**
   * Tells whether {@code frame} is handling an exception like {@code failure}, thrown from {@code
   * line} of its method.
   *
   * @param callee the method that the frame is calling
   * @param thrower the method that it was calling when the exception was made, if any
   */
  static boolean isHandling(
      StackWalker.StackFrame frame, String callee, Throwable failure, int line, String thrower) {
    List<Call> all =
        KNOWN
            .get(frame.getDeclaringClass())
            .calls
            .getOrDefault(frame.getMethodName() + frame.getDescriptor(), List.of());
    List<Call> throwing =
        all.stream().filter(call -> call.line == line && call.name.equals(thrower)).toList();
    List<Call> onItsLine =
        all.stream().filter(call -> call.line == Math.max(-1, frame.getLineNumber())).toList();
    // A coverage tool or an agent moves the instructions, and then only the line and the name are
    // left to go by.
    List<Call> exact =
        onItsLine.stream().filter(call -> call.offset == frame.getByteCodeIndex()).toList();
    return (exact.isEmpty()
            ? onItsLine.stream().filter(call -> call.name.equals(callee))
            : exact.stream())
        .flatMap(call -> call.handlers.stream())
        .anyMatch(
            handler ->
                handler.catches(failure, line, thrower.isEmpty())
                    && (throwing.isEmpty()
                        || handler.guardedCalls.stream()
                            .anyMatch(
                                guarded ->
                                    throwing.stream()
                                        .anyMatch(call -> call.offset == guarded.offset))));
  }

  private void read(byte[] bytes) {
    // ASM refuses a version of Java that it has not heard of, though what is read here is the same
    // in all.
    bytes[7] = (byte) Math.min(bytes[7] & 0xFF, Opcodes.V17);
    List<Integer> offsets = new ArrayList<>();
    ClassNode node = new ClassNode();
    new ClassReader(bytes) {
      @Override
      protected void readBytecodeInstructionOffset(int offset) {
        offsets.add(offset);
      }
    }.accept(node, ClassReader.SKIP_FRAMES);
    Iterator<Integer> nextOffset = offsets.iterator();
    for (MethodNode method : node.methods) {
      List<Call> found = callsIn(method, nextOffset);
      if (!method.tryCatchBlocks.isEmpty()) {
        calls.put(method.name + method.desc, found);
      }
    }
  }

  private static List<Call> callsIn(MethodNode method, Iterator<Integer> nextOffset) {
    Map<AbstractInsnNode, Call> found = new LinkedHashMap<>();
    Map<AbstractInsnNode, Integer> lines = new HashMap<>();
    int line = -1;
    for (AbstractInsnNode each : method.instructions) {
      if (each instanceof LineNumberNode number) {
        line = number.line;
      } else if (each.getOpcode() >= 0) {
        int offset = nextOffset.next();
        lines.put(each, line);
        if (each instanceof MethodInsnNode call) {
          found.put(each, new Call(offset, line, call.name, new ArrayList<>(0)));
        }
      }
    }
    Set<AbstractInsnNode> usual =
        method.tryCatchBlocks.isEmpty()
            ? Set.of()
            : reachedFrom(method.instructions.getFirst(), Set.of());
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      Set<Integer> guarded = new HashSet<>();
      List<Call> guardedCalls = new ArrayList<>();
      boolean throwsAVariable = false;
      for (AbstractInsnNode each = block.start; each != block.end; each = each.getNext()) {
        Optional.ofNullable(found.get(each)).ifPresent(guardedCalls::add);
        throwsAVariable |=
            each.getOpcode() == Opcodes.ATHROW
                && each.getPrevious().getOpcode() == Opcodes.ALOAD
                && usual.contains(each);
        // What merely stores the exception is guarded by its own handler, and throws nothing.
        if (lines.containsKey(each) && each.getOpcode() != Opcodes.ASTORE) {
          guarded.add(lines.get(each));
        }
      }
      Handler handler = new Handler(block.type, guarded, guardedCalls, throwsAVariable);
      // A call from which the handler cannot go on to throw was made for an exception that it
      // swallowed.
      reachedFrom(block.handler, usual).stream()
          .filter(found::containsKey)
          .filter(
              call ->
                  reachedFrom(call, usual).stream()
                      .anyMatch(later -> later.getOpcode() == Opcodes.ATHROW))
          .flatMap(call -> Stream.ofNullable(found.get(call)))
          .forEach(call -> call.handlers.add(handler));
    }
    return List.copyOf(found.values());
  }

  /** Follows the code for as long as nothing is thrown. */
  private static Set<AbstractInsnNode> reachedFrom(
      AbstractInsnNode start, Set<AbstractInsnNode> stops) {
    Set<AbstractInsnNode> reached = new HashSet<>();
    Deque<AbstractInsnNode> pending = new ArrayDeque<>(List.of(start));
    while (!pending.isEmpty()) {
      for (AbstractInsnNode each = pending.pop();
          each != null && !stops.contains(each) && reached.add(each);
          each = each.getNext()) {
        int opcode = each.getOpcode();
        if (each instanceof JumpInsnNode jump) {
          pending.push(jump.label);
        } else if (each instanceof TableSwitchInsnNode cases) {
          pending.push(cases.dflt);
          pending.addAll(cases.labels);
        } else if (each instanceof LookupSwitchInsnNode cases) {
          pending.push(cases.dflt);
          pending.addAll(cases.labels);
        }
        if (opcode == Opcodes.GOTO
            || opcode == Opcodes.ATHROW
            || (opcode >= Opcodes.TABLESWITCH && opcode <= Opcodes.RETURN)) {
          break;
        }
      }
    }
    return reached;
  }
}
