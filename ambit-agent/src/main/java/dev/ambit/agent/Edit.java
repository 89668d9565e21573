package dev.ambit.agent;

import java.util.List;
import java.util.Set;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** One call to a runtime hook, put into the methods that match. */
final class Edit {
  /** Where the hook goes, and what it is given ahead of the edit's own arguments. */
  enum Place {
    /** At the start of the method. */
    ENTRY,
    /** Before each return. */
    EXIT,
    /** At the start; it is given the method's functional parameter, and returns its replacement. */
    FUNCTION,
    /** Before a call. */
    BEFORE,
    /** After a call; it is given the result. */
    AFTER,
    /** In place of a call; it is given the receiver and the arguments. */
    INSTEAD
  }

  private final Place place;
  private final String methods;
  private final String call;
  private final String hook;
  private final List<String> arguments;

  /**
   * @param methods names separated by '|'; one may begin with '*', or end in the start of a
   *     descriptor
   * @param call the name of the called method that marks the place, if any
   * @param hook the runtime class, a dot, and the method with its descriptor
   * @param arguments each a local variable's number, with 'J' in front for a long, or else a field
   *     of this as name:descriptor
   */
  Edit(Place place, String methods, String call, String hook, String... arguments) {
    this.place = place;
    this.methods = methods;
    this.call = call;
    this.hook = hook;
    this.arguments = List.of(arguments);
  }

  MethodVisitor visit(
      MethodVisitor code,
      String owner,
      int access,
      String name,
      String descriptor,
      Set<Edit> applied) {
    if (!matches(name, descriptor)) {
      return code;
    }
    return new MethodVisitor(Opcodes.ASM9, code) {
      @Override
      public void visitCode() {
        super.visitCode();
        if (place == Place.ENTRY) {
          callHook();
        } else if (place == Place.FUNCTION) {
          replaceFunction();
        }
      }

      @Override
      public void visitInsn(int opcode) {
        if (place == Place.EXIT && opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
          callHook();
        }
        super.visitInsn(opcode);
      }

      @Override
      public void visitMethodInsn(
          int opcode, String type, String called, String signature, boolean isInterface) {
        boolean here =
            called.equals(call)
                && !type.startsWith(Installer.PREFIX)
                && (place != Place.INSTEAD || takes(type));
        if (here && place != Place.AFTER) {
          callHook();
        }
        if (!here || place != Place.INSTEAD) {
          super.visitMethodInsn(opcode, type, called, signature, isInterface);
        }
        if (here && place == Place.AFTER) {
          code.visitInsn(Opcodes.DUP);
          callHook();
        }
      }

      private void callHook() {
        for (String argument : arguments) {
          int colon = argument.indexOf(':');
          if (colon >= 0) {
            code.visitVarInsn(Opcodes.ALOAD, 0);
            code.visitFieldInsn(
                Opcodes.GETFIELD,
                owner,
                argument.substring(0, colon),
                argument.substring(colon + 1));
          } else if (argument.startsWith("J")) {
            code.visitVarInsn(Opcodes.LLOAD, Integer.parseInt(argument.substring(1)));
          } else {
            code.visitVarInsn(Opcodes.ALOAD, Integer.parseInt(argument));
          }
        }
        invoke(hook);
      }

      private void replaceFunction() {
        int local = (access & Opcodes.ACC_STATIC) == 0 ? 1 : 0;
        for (Type parameter : Type.getArgumentTypes(descriptor)) {
          String type = parameter.getDescriptor();
          if (type.equals("Ljava/lang/Runnable;") || type.startsWith("Ljava/util/function/")) {
            code.visitVarInsn(Opcodes.ALOAD, local);
            invoke(hook + "(" + type + ")" + type);
            code.visitVarInsn(Opcodes.ASTORE, local);
          }
          local += parameter.getSize();
        }
      }

      private void invoke(String target) {
        int dot = target.indexOf('.');
        int parenthesis = target.indexOf('(');
        code.visitMethodInsn(
            Opcodes.INVOKESTATIC,
            Installer.PREFIX + target.substring(0, dot),
            target.substring(dot + 1, parenthesis),
            target.substring(parenthesis),
            false);
        applied.add(Edit.this);
      }
    };
  }

  private boolean takes(String receiver) {
    return hook.contains("(L" + receiver + ";");
  }

  private boolean matches(String name, String descriptor) {
    for (String pattern : methods.split("\\|", -1)) {
      if (pattern.startsWith("*")
          ? name.endsWith(pattern.substring(1))
          : pattern.contains("(")
              ? (name + descriptor).startsWith(pattern)
              : name.equals(pattern)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public String toString() {
    return (call.isEmpty() ? "" : "call to " + call + " in a ") + "method " + methods;
  }
}
