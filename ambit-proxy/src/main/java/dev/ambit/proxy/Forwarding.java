package dev.ambit.proxy;

import dev.ambit.proxy.internal.Subclasses;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.implementation.Implementation;
import net.bytebuddy.implementation.bytecode.ByteCodeAppender.Size;
import net.bytebuddy.implementation.bytecode.member.MethodInvocation;
import net.bytebuddy.implementation.bytecode.member.MethodReturn;
import net.bytebuddy.implementation.bytecode.member.MethodVariableAccess;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;

/** The bodies of a proxy's methods. */
final class Forwarding {
  private static final String SUPPLIER = "java/util/function/Supplier";

  private final TypeDescription type;

  Forwarding(Class<?> type) {
    this.type = TypeDescription.ForLoadedType.of(type);
  }

  /** {@code return ((Type) target.get()).method(arguments)}. */
  Size toTarget(MethodVisitor code, Implementation.Context context, MethodDescription method) {
    loadSupplier(code, context);
    code.visitMethodInsn(Opcodes.INVOKEINTERFACE, SUPPLIER, "get", "()Ljava/lang/Object;", true);
    code.visitTypeInsn(Opcodes.CHECKCAST, type.getInternalName());
    MethodVariableAccess.allArgumentsOf(method).apply(code, context);
    MethodInvocation.invoke(method).virtual(type).apply(code, context);
    MethodReturn.of(method.getReturnType()).apply(code, context);
    return new Size(method.getStackSize() + 2, method.getStackSize());
  }

  /** {@code return target.toString()}. */
  static Size toSupplier(
      MethodVisitor code, Implementation.Context context, MethodDescription method) {
    loadSupplier(code, context);
    code.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL, "java/lang/Object", "toString", "()Ljava/lang/String;", false);
    code.visitInsn(Opcodes.ARETURN);
    return new Size(1, method.getStackSize());
  }

  /** {@code return this == other}. */
  static Size sameObject(
      MethodVisitor code, Implementation.Context context, MethodDescription method) {
    Label different = new Label();
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitVarInsn(Opcodes.ALOAD, 1);
    code.visitJumpInsn(Opcodes.IF_ACMPNE, different);
    code.visitInsn(Opcodes.ICONST_1);
    code.visitInsn(Opcodes.IRETURN);
    code.visitLabel(different);
    code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
    code.visitInsn(Opcodes.ICONST_0);
    code.visitInsn(Opcodes.IRETURN);
    return new Size(2, method.getStackSize());
  }

  /** {@code return System.identityHashCode(this)}. */
  static Size identityHash(
      MethodVisitor code, Implementation.Context context, MethodDescription method) {
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC,
        "java/lang/System",
        "identityHashCode",
        "(Ljava/lang/Object;)I",
        false);
    code.visitInsn(Opcodes.IRETURN);
    return new Size(1, method.getStackSize());
  }

  private static void loadSupplier(MethodVisitor code, Implementation.Context context) {
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitFieldInsn(
        Opcodes.GETFIELD,
        context.getInstrumentedType().getInternalName(),
        Subclasses.FIELD,
        "L" + SUPPLIER + ";");
  }
}
