package dev.ambit.agent;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * The edits to one class. It gets all of them or none, since half of a pair would leak a context.
 */
final class Target {
  private final List<Edit> edits;

  Target(Edit... edits) {
    this.edits = List.of(edits);
  }

  byte[] apply(byte[] bytes, boolean withField) {
    ClassReader reader = new ClassReader(bytes);
    // No edit branches or adds a variable, so the stack map frames stay as they are.
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    Set<Edit> applied = new HashSet<>();
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            MethodVisitor code = super.visitMethod(access, name, descriptor, signature, exceptions);
            for (Edit edit : edits) {
              code = edit.visit(code, reader.getClassName(), access, name, descriptor, applied);
            }
            return code;
          }

          @Override
          public void visitEnd() {
            if (withField) {
              super.visitField(
                      Opcodes.ACC_TRANSIENT | Opcodes.ACC_SYNTHETIC,
                      "ambit$context",
                      "Ljava/lang/Object;",
                      null,
                      null)
                  .visitEnd();
            }
            super.visitEnd();
          }
        },
        0);
    for (Edit edit : edits) {
      if (!applied.contains(edit)) {
        throw new IllegalStateException("this JDK has no " + edit);
      }
    }
    return writer.toByteArray();
  }
}
