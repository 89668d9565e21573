package dev.ambit.agent.patch;

import dev.ambit.agent.hook.AddedField;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** A class that is being patched. Only the methods that may change are parsed, which saves time. */
final class TargetClass {
  final ClassNode outline = new ClassNode();

  private final ClassReader reader;
  private final Map<String, MethodNode> bodies = new HashMap<>();

  private final List<MethodNode> added = new ArrayList<>(0);

  TargetClass(byte[] bytes) {
    reader = new ClassReader(bytes);
    reader.accept(outline, ClassReader.SKIP_CODE);
  }

  /**
   * Returns the methods with code that match a name or a signature. See {@link
   * dev.ambit.agent.hook.Hook#method}.
   */
  List<MethodNode> methods(String wanted) {
    List<MethodNode> found = new ArrayList<>();
    for (MethodNode method : outline.methods) {
      boolean wild =
          wanted.endsWith("*")
              && method.name.startsWith(wanted.substring(0, wanted.length() - 1))
              && (method.access & Opcodes.ACC_PUBLIC) != 0;
      if ((wild || wanted.startsWith(method.name))
          && (method.access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE | Opcodes.ACC_BRIDGE)) == 0
          && (wild || wanted.equals(method.name) || wanted.equals(signatureOf(method)))) {
        found.add(method);
      }
    }
    return found;
  }

  /** Parses those of the methods that are not parsed yet, and returns them all with their code. */
  List<MethodNode> withCode(List<MethodNode> methods) {
    Map<String, MethodNode> unread = new HashMap<>();
    List<MethodNode> result = new ArrayList<>();
    for (MethodNode method : methods) {
      String key = method.name + method.desc;
      MethodNode body = bodies.get(key);
      if (body == null) {
        body =
            new MethodNode(
                method.access,
                method.name,
                method.desc,
                method.signature,
                method.exceptions.toArray(new String[0]));
        bodies.put(key, body);
        unread.put(key, body);
      }
      result.add(body);
    }
    if (!unread.isEmpty()) {
      reader.accept(
          new ClassVisitor(Opcodes.ASM9) {
            @Override
            public @Nullable MethodVisitor visitMethod(
                int access,
                String name,
                String descriptor,
                @Nullable String signature,
                String @Nullable [] exceptions) {
              return unread.get(name + descriptor);
            }
          },
          ClassReader.EXPAND_FRAMES);
    }
    return result;
  }

  /**
   * Returns the methods that may hold this one's body. An agent that wraps a method, as
   * TransmittableThreadLocal's does, moves the body to one of the same descriptor and calls that.
   */
  List<MethodNode> delegatesOf(MethodNode wrapper) {
    List<MethodNode> found = new ArrayList<>();
    for (AbstractInsnNode instruction : wrapper.instructions) {
      if (instruction instanceof MethodInsnNode call
          && call.owner.equals(outline.name)
          && call.desc.equals(wrapper.desc)) {
        for (MethodNode method : methods(call.name)) {
          if (method.desc.equals(wrapper.desc)
              && ((method.access ^ wrapper.access) & Opcodes.ACC_STATIC) == 0) {
            found.add(method);
          }
        }
      }
    }
    return withCode(found);
  }

  /** Gives an empty initialiser to a class that has none. */
  MethodNode addInitializer() {
    MethodNode initializer = new MethodNode(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
    initializer.visitInsn(Opcodes.RETURN);
    added.add(initializer);
    return initializer;
  }

  byte[] write(boolean withField) {
    // No hook branches, and MethodWrapping keeps the frames right, so they need no computing.
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            MethodNode body = bodies.get(name + descriptor);
            if (body == null) {
              return super.visitMethod(access, name, descriptor, signature, exceptions);
            }
            body.accept(writer);
            return null;
          }
        },
        0);
    for (MethodNode method : added) {
      method.accept(writer);
    }
    if (withField && !hasAddedField()) {
      // A private transient field leaves a default serialVersionUID as it is. The runtime reaches
      // those of its own package by handle.
      int access = outline.name.startsWith("java/util/concurrent/") ? 0 : Opcodes.ACC_PRIVATE;
      writer
          .visitField(
              access | Opcodes.ACC_TRANSIENT | Opcodes.ACC_SYNTHETIC,
              AddedField.NAME,
              Type.getDescriptor(Object.class),
              null,
              null)
          .visitEnd();
    }
    return writer.toByteArray();
  }

  private boolean hasAddedField() {
    for (FieldNode field : outline.fields) {
      if (field.name.equals(AddedField.NAME)) {
        return true;
      }
    }
    return false;
  }

  Misfit misfit(HookMethod hook, String what) {
    return new Misfit(outline.name.replace('/', '.') + " " + what + " (needed by " + hook + ")");
  }

  private static String signatureOf(MethodNode method) {
    return method.name + "(" + String.join(", ", parameterNamesOf(method)) + ")";
  }

  /** Returns the simple name of each parameter's type. */
  static List<String> parameterNamesOf(MethodNode method) {
    List<String> names = new ArrayList<>();
    for (Type parameter : Type.getArgumentTypes(method.desc)) {
      String name = parameter.getClassName();
      names.add(name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1));
    }
    return names;
  }
}
