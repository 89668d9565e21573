package dev.ambit.agent.patch;

import dev.ambit.agent.audit.Places;
import dev.ambit.common.internal.ApplicationCode;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Has the application's classes tell the audit of the thread-locals and variables that they
 * declare, and of what they queue.
 */
final class AuditPatch {
  private static final String PLACES =
      RuntimeInstaller.installedName(Type.getInternalName(Places.class));

  private final AuditOptions options;
  private final Set<String> organisations = ConcurrentHashMap.newKeySet();

  AuditPatch(AuditOptions options) {
    this.options = options;
    organisations.add(ApplicationCode.organisationOf(MainClass.name()));
  }

  /** Returns null if the class is to stay as it is. */
  byte @Nullable [] apply(String name, boolean inAFolder, byte[] bytes) {
    String organisation = ApplicationCode.organisationOf(name.replace('/', '.'));
    if (inAFolder) {
      organisations.add(organisation);
    }
    boolean own = inAFolder || organisations.contains(organisation);
    if (name.contains("$$") || !(own || options.adds(name, null))) {
      return null;
    }
    ClassNode type = new ClassNode();
    ClassReader reader = new ClassReader(bytes);
    reader.accept(type, 0);
    boolean changed = false;
    for (MethodNode method :
        (type.version & 0xFFFF) < Opcodes.V1_5 ? List.<MethodNode>of() : type.methods) {
      changed |= declareFields(type, method, own);
      changed |= own && QueueCalls.patch(type, method);
    }
    if (!changed) {
      return null;
    }
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    return writer.toByteArray();
  }

  /** A static field of any type may hold a subclass of ThreadLocal. */
  private boolean declareFields(ClassNode type, MethodNode method, boolean own) {
    boolean changed = false;
    for (AbstractInsnNode each : method.instructions.toArray()) {
      boolean isStatic = each.getOpcode() == Opcodes.PUTSTATIC;
      if ((isStatic || each.getOpcode() == Opcodes.PUTFIELD)
          && each instanceof FieldInsnNode field
          && field.owner.equals(type.name)
          && field.desc.startsWith("L")
          && (field.desc.contains("ThreadLocal")
              || field.desc.contains("ContextVar")
              || (isStatic && !field.desc.startsWith("Ljava/")))
          && !field.name.startsWith("val$")
          && (own || options.adds(type.name, field.name))) {
        InsnList code = new InsnList();
        code.add(new InsnNode(Opcodes.DUP));
        code.add(new LdcInsnNode(Type.getObjectType(type.name)));
        code.add(new LdcInsnNode(field.name));
        code.add(new InsnNode(isStatic ? Opcodes.ICONST_1 : Opcodes.ICONST_0));
        code.add(
            new MethodInsnNode(
                Opcodes.INVOKESTATIC,
                PLACES,
                "declared",
                "(Ljava/lang/Object;Ljava/lang/Class;Ljava/lang/String;Z)V"));
        method.instructions.insertBefore(field, code);
        changed = true;
      }
    }
    return changed;
  }
}
