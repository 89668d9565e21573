package dev.ambit.spring.internal.executors;

import dev.ambit.internal.Log;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/**
 * Lists the classes that an executor's code casts to or tests for. It is asked only about a task
 * that cannot be extended.
 */
final class Casts extends ClassVisitor {
  private final Set<String> found;
  private final Class<?> type;
  private final String name;

  /** Whether to read only the methods that may be a lambda that takes a task. */
  private final boolean forLambda;

  private Casts(Set<String> found, Class<?> type, String name, boolean forLambda) {
    super(SpringAsmInfo.ASM_VERSION);
    this.found = found;
    this.type = type;
    this.name = name;
    this.forLambda = forLambda;
  }

  /** Reads these classes, their superclasses, and the classes nested in either. */
  static Set<String> in(List<Class<?>> code) {
    Set<String> found = new HashSet<>();
    for (Class<?> each : code) {
      for (Class<?> type = CodeRole.declaring(each);
          type != null && CodeRole.isThirdParty(type);
          type = type.getSuperclass()) {
        new Casts(found, type, Type.getInternalName(type), each.isHidden()).read();
      }
    }
    return found;
  }

  private void read() {
    try (InputStream bytes = type.getResourceAsStream("/" + name + ".class")) {
      if (bytes != null) {
        new ClassReader(bytes).accept(this, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
      }
    } catch (IOException | IllegalArgumentException unreadable) {
      Log.debug("The class file of " + name + " cannot be read: " + unreadable);
    }
  }

  @Override
  public void visitInnerClass(
      String nested, @Nullable String outer, @Nullable String simple, int access) {
    if (!forLambda && nested.startsWith(name + "$")) {
      new Casts(found, type, nested, false).read();
    }
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access,
      String method,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    return forLambda && !descriptor.contains("Ljava/lang/Runnable;")
        ? null
        : new MethodVisitor(api) {
          @Override
          public void visitTypeInsn(int opcode, String operand) {
            if (opcode == Opcodes.CHECKCAST || opcode == Opcodes.INSTANCEOF) {
              found.add(operand.replace('/', '.'));
            }
          }
        };
  }
}
