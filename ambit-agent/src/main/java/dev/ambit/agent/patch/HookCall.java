package dev.ambit.agent.patch;

import static java.util.Objects.requireNonNull;

import dev.ambit.agent.hook.AddedField;
import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Field;
import dev.ambit.agent.hook.Place;
import dev.ambit.agent.hook.RuleText;
import dev.ambit.agent.hook.StaticField;
import dev.ambit.agent.hook.This;
import java.util.Arrays;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Writes one call of a hook from one method, and checks each value against its parameter. */
final class HookCall {
  private final HookMethod hook;
  private final MethodNode method;
  private final TargetClass target;
  private final ClassFiles files;
  private final boolean withField;
  private final Type[] arguments;

  HookCall(
      HookMethod hook, MethodNode method, TargetClass target, ClassFiles files, boolean withField) {
    this.hook = hook;
    this.method = method;
    this.target = target;
    this.files = files;
    this.withField = withField;
    arguments = Type.getArgumentTypes(method.desc);
  }

  /** Returns code that expects the hook's operands, if it has any, on the stack. */
  InsnList code() {
    InsnList code = new InsnList();
    for (int i = hook.operands(); i < hook.parameters.length; i++) {
      load(i, code);
    }
    code.add(hook.invocation());
    if (hook.place == Place.REPLACE_ARGUMENT) {
      int position = positionOf(0);
      Type type = arguments[position];
      if (!type.equals(hook.result)) {
        // A hook that does not know the type answers with a proxy.
        if (!files.isPublicInterface(type)) {
          throw target.misfit(
              hook,
              "takes a "
                  + type.getClassName()
                  + ", which is no public interface, in its method "
                  + method.name);
        }
        code.add(new TypeInsnNode(Opcodes.CHECKCAST, type.getInternalName()));
      }
      code.add(new VarInsnNode(type.getOpcode(Opcodes.ISTORE), slotOf(position)));
    } else if (hook.storesResult) {
      code.add(self());
      code.add(new InsnNode(Opcodes.SWAP));
      code.add(addedField(Opcodes.PUTFIELD));
    }
    return code;
  }

  private void load(int parameter, InsnList code) {
    Annotations takes = hook.annotationsOf(parameter);
    if (takes.has(This.class)) {
      code.add(self());
      check("itself", Type.getObjectType(target.outline.name), parameter);
    } else if (takes.has(Argument.class)) {
      int position = positionOf(parameter);
      code.add(new VarInsnNode(arguments[position].getOpcode(Opcodes.ILOAD), slotOf(position)));
      check("argument " + position + " of " + method.name, arguments[position], parameter);
    } else if (takes.has(RuleText.class)) {
      code.add(new LdcInsnNode(requireNonNull(hook.rule).text));
    } else if (takes.has(AddedField.class)) {
      code.add(self());
      code.add(addedField(Opcodes.GETFIELD));
      check("the added field", Type.getType(Object.class), parameter);
    } else {
      boolean isStatic = takes.has(StaticField.class);
      String name = takes.get(isStatic ? StaticField.class : Field.class, "value", "");
      FieldNode field = files.field(target.outline.name, name);
      if (field == null || isStatic != ((field.access & Opcodes.ACC_STATIC) != 0)) {
        throw target.misfit(
            hook, "has no " + (isStatic ? "static" : "instance") + " field " + name);
      }
      if (!isStatic) {
        code.add(self());
      }
      code.add(
          new FieldInsnNode(
              isStatic ? Opcodes.GETSTATIC : Opcodes.GETFIELD,
              target.outline.name,
              name,
              field.desc));
      check("the field " + name, Type.getType(field.desc), parameter);
    }
  }

  private VarInsnNode self() {
    if (isStatic() || (method.name.equals("<init>") && hook.place != Place.EXIT)) {
      throw target.misfit(hook, "has no object at that place in its method " + method.name);
    }
    return new VarInsnNode(Opcodes.ALOAD, 0);
  }

  private FieldInsnNode addedField(int opcode) {
    if (!withField) {
      throw target.misfit(hook, "has no added field, which it can gain only as it loads");
    }
    return new FieldInsnNode(
        opcode, target.outline.name, AddedField.NAME, Type.getDescriptor(Object.class));
  }

  private int positionOf(int parameter) {
    if (hook.rule != null) {
      return hook.positionIn(method);
    }
    int position = hook.annotationsOf(parameter).get(Argument.class, "value", -1);
    if (position >= arguments.length) {
      throw target.misfit(hook, "has no argument " + position + " in its method " + method.name);
    }
    if (position >= 0) {
      return position;
    }
    List<Type> types = Arrays.asList(arguments);
    Type wanted = hook.parameters[parameter];
    int first = types.indexOf(wanted);
    if (first < 0 || first != types.lastIndexOf(wanted)) {
      throw target.misfit(
          hook,
          "does not take exactly one " + wanted.getClassName() + " in its method " + method.name);
    }
    return first;
  }

  private int slotOf(int position) {
    int slot = isStatic() ? 0 : 1;
    for (int i = 0; i < position; i++) {
      slot += arguments[i].getSize();
    }
    return slot;
  }

  private boolean isStatic() {
    return (method.access & Opcodes.ACC_STATIC) != 0;
  }

  private void check(String what, Type actual, int parameter) {
    Type wanted = hook.parameters[parameter];
    if (!files.isAssignable(actual, wanted)) {
      throw target.misfit(
          hook,
          "has " + what + " of type " + actual.getClassName() + ", not " + wanted.getClassName());
    }
  }
}
