package dev.ambit.agent.patch;

import static java.util.Objects.requireNonNull;

import dev.ambit.agent.runtime.CarriedState;
import dev.ambit.common.internal.TaskValues;
import java.util.Collection;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Has a class hand its thread-locals, or itself if it is an MDC, to the runtime once it is
 * initialised.
 */
final class InitializerPatch {
  private static final String RUNTIME =
      RuntimeInstaller.installedName(Type.getInternalName(CarriedState.class));

  private InitializerPatch() {}

  /**
   * @param fields the static fields to carry, as the options name them; none for an MDC
   */
  static byte[] apply(byte[] bytes, Collection<String> fields, ClassFiles files) {
    TargetClass target = new TargetClass(bytes);
    files.add(target.outline);
    List<MethodNode> initializers = target.withCode(target.methods("<clinit>"));
    for (String option : fields) {
      String name = option.replace(TaskValues.SHARED, "");
      FieldNode field = files.field(target.outline.name, name);
      if (field == null || (field.access & Opcodes.ACC_STATIC) == 0) {
        throw new Misfit("that class has no static field " + name);
      }
    }
    if (initializers.isEmpty() && !fields.isEmpty()) {
      throw new Misfit("that class gives its fields no value as it is initialised");
    }
    MethodNode initializer = initializers.isEmpty() ? target.addInitializer() : initializers.get(0);
    for (AbstractInsnNode exit : MethodWrapping.returnsOf(initializer)) {
      InsnList code = new InsnList();
      for (String option : fields) {
        String name = option.replace(TaskValues.SHARED, "");
        code.add(
            new FieldInsnNode(
                Opcodes.GETSTATIC,
                target.outline.name,
                name,
                objectField(files, target, name).desc));
        code.add(new LdcInsnNode(target.outline.name.replace('/', '.') + "#" + option));
        code.add(
            new MethodInsnNode(
                Opcodes.INVOKESTATIC,
                RUNTIME,
                "addThreadLocal",
                "(Ljava/lang/Object;Ljava/lang/String;)V"));
      }
      if (fields.isEmpty()) {
        code.add(new LdcInsnNode(Type.getObjectType(target.outline.name)));
        code.add(
            new MethodInsnNode(Opcodes.INVOKESTATIC, RUNTIME, "addMdc", "(Ljava/lang/Class;)V"));
      }
      initializer.instructions.insertBefore(exit, code);
    }
    return target.write(false);
  }

  private static FieldNode objectField(ClassFiles files, TargetClass target, String name) {
    FieldNode field = requireNonNull(files.field(target.outline.name, name));
    if (!field.desc.startsWith("L")) {
      throw new Misfit("the field " + name + " is no ThreadLocal");
    }
    return field;
  }
}
