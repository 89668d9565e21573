package dev.ambit.agent.patch;

import dev.ambit.agent.runtime.DirectCalls;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Sends a class's calls of {@code submit} and {@code execute} through {@link DirectCalls}. */
final class DirectCallPatch extends ClassVisitor {
  private static final String RUNTIME =
      RuntimeInstaller.installedName(Type.getInternalName(DirectCalls.class));
  private static final String EXECUTOR = "java/util/concurrent/Executor";
  private static final String SERVICE = "java/util/concurrent/ExecutorService";

  /** The types under which code can hold a plain pool. */
  static final List<String> OWNERS =
      List.of(EXECUTOR, SERVICE, "java/util/concurrent/ThreadPoolExecutor");

  private static final String TAKES_A_TASK = "Ljava/lang/Runnable;)V";
  private static final Set<String> SUBMITS =
      Set.of(
          "(Ljava/lang/Runnable;)Ljava/util/concurrent/Future;",
          "(Ljava/util/concurrent/Callable;)Ljava/util/concurrent/Future;");

  private final Type caller;
  private boolean changed;

  private DirectCallPatch(ClassWriter writer, Type caller) {
    super(Opcodes.ASM9, writer);
    this.caller = caller;
  }

  /** Returns null if it has no such call. */
  static byte @Nullable [] apply(byte[] bytes) {
    ClassReader reader = new ClassReader(bytes);
    if (reader.readUnsignedShort(6) < Opcodes.V1_5) {
      return null; // it could not name itself
    }
    ClassWriter writer = new ClassWriter(reader, 0);
    DirectCallPatch patch = new DirectCallPatch(writer, Type.getObjectType(reader.getClassName()));
    reader.accept(patch, 0);
    return patch.changed ? writer.toByteArray() : null;
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String method,
      String itsDescriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    MethodVisitor code = super.visitMethod(access, method, itsDescriptor, signature, exceptions);
    // Such a lambda may be an executor, which a library calls.
    return method.startsWith("lambda$") && itsDescriptor.endsWith(TAKES_A_TASK)
        ? code
        : new MethodVisitor(Opcodes.ASM9, code) {
          @Override
          public void visitMethodInsn(
              int opcode, String owner, String name, String descriptor, boolean isInterface) {
            boolean executes = name.equals("execute") && descriptor.equals("(" + TAKES_A_TASK);
            if (opcode == Opcodes.INVOKESPECIAL
                || !OWNERS.contains(owner)
                || !(executes || (name.equals("submit") && SUBMITS.contains(descriptor)))) {
              super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
              return;
            }
            changed = true;
            super.visitLdcInsn(caller);
            super.visitMethodInsn(
                Opcodes.INVOKESTATIC,
                RUNTIME,
                name,
                "(L"
                    + (executes ? EXECUTOR : SERVICE)
                    + ";"
                    + descriptor.substring(1).replace(")", "Ljava/lang/Class;)"),
                false);
          }

          @Override
          public void visitMaxs(int stack, int locals) {
            super.visitMaxs(stack + 1, locals);
          }
        };
  }
}
