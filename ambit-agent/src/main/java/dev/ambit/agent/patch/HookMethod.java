package dev.ambit.agent.patch;

import static java.util.Objects.requireNonNull;

import dev.ambit.agent.hook.AddedField;
import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Field;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Place;
import dev.ambit.agent.hook.Result;
import dev.ambit.agent.hook.RuleText;
import dev.ambit.agent.hook.StaticField;
import dev.ambit.agent.hook.This;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** One compiled {@link Hook}: where it goes, and what it takes and returns. */
final class HookMethod {
  final List<String> targets = new ArrayList<>();
  final boolean optional;
  final List<String> methods;
  final Place place;
  final String call;
  final int since;
  final boolean overrides;
  final boolean storesResult;
  final Type[] parameters;
  final Type result;

  /** Null for a hook that is written in Java. */
  final @Nullable Rule rule;

  private final String owner;
  private final MethodNode method;

  HookMethod(String owner, MethodNode method) {
    this.owner = owner;
    this.method = method;
    Annotations annotations = new Annotations(method.visibleAnnotations);
    for (String type : annotations.get(Hook.class, "type", List.<String>of())) {
      targets.add(type.replace('.', '/'));
    }
    optional = annotations.get(Hook.class, "optional", false);
    methods = annotations.get(Hook.class, "method", List.<String>of());
    place = Place.valueOf(annotations.get(Hook.class, "at", new String[0])[1]);
    call = annotations.get(Hook.class, "call", "");
    since = annotations.get(Hook.class, "since", 0);
    overrides = annotations.get(Hook.class, "overrides", false);
    storesResult = annotations.has(AddedField.class);
    parameters = Type.getArgumentTypes(method.desc);
    result = Type.getReturnType(method.desc);
    rule = null;
    checkForm();
  }

  /** Makes the hook of a rule, from its method in RuleActions. */
  HookMethod(String owner, MethodNode action, Rule rule) {
    this.owner = owner;
    this.method = action;
    this.rule = rule;
    targets.add(rule.type.replace('.', '/'));
    optional = rule.optional;
    methods = rule.methods;
    place = rule.place();
    call = "";
    since = 0;
    overrides = false;
    storesResult = false;
    parameters = Type.getArgumentTypes(action.desc);
    result = Type.getReturnType(action.desc);
  }

  /**
   * Returns the methods that one of its names stands for. A rule is only for those that take its
   * type.
   */
  List<MethodNode> methodsOf(TargetClass target, String name) {
    List<MethodNode> found = new ArrayList<>();
    for (MethodNode each : target.methods(name)) {
      if (rule == null || !rule.action().endsWith("Argument") || positionIn(each) >= 0) {
        found.add(each);
      }
    }
    return found;
  }

  /** Returns the place of a rule's type among a method's parameters, or -1. */
  int positionIn(MethodNode patched) {
    return TargetClass.parameterNamesOf(patched).indexOf(requireNonNull(rule).subject);
  }

  Annotations annotationsOf(int parameter) {
    return new Annotations(
        method.visibleParameterAnnotations == null
            ? null
            : method.visibleParameterAnnotations[parameter]);
  }

  /** Returns how many of the first parameters come from the call, and not from the method. */
  int operands() {
    int count = 0;
    while (count < parameters.length && !isFromMethod(annotationsOf(count))) {
      count++;
    }
    return count;
  }

  MethodInsnNode invocation() {
    return new MethodInsnNode(
        Opcodes.INVOKESTATIC, RuntimeInstaller.installedName(owner), method.name, method.desc);
  }

  private static boolean isFromMethod(Annotations parameter) {
    return parameter.has(This.class)
        || parameter.has(RuleText.class)
        || parameter.has(Argument.class)
        || parameter.has(Field.class)
        || parameter.has(StaticField.class)
        || parameter.has(AddedField.class);
  }

  private void checkForm() {
    int publicStatic = Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC;
    require((method.access & publicStatic) == publicStatic, "be public and static");
    require(!methods.isEmpty(), "name a method");
    require(!method.desc.contains("Ldev/ambit/"), "take and return only the JDK's types");
    boolean atCall =
        place == Place.BEFORE_CALL || place == Place.AFTER_CALL || place == Place.INSTEAD_OF_CALL;
    require(atCall != call.isEmpty(), "name a call if, and only if, it goes at one");
    int operands = operands();
    for (int i = 0; i < parameters.length; i++) {
      require(
          !overrides
              || !(annotationsOf(i).has(Field.class)
                  || annotationsOf(i).has(StaticField.class)
                  || annotationsOf(i).has(AddedField.class)),
          "take no field, since it follows overrides");
      boolean isResult =
          i == 0
              && (place == Place.AFTER_CALL || place == Place.EXIT)
              && annotationsOf(0).has(Result.class);
      require(
          isResult
              || isFromMethod(annotationsOf(i))
              || (place == Place.INSTEAD_OF_CALL && i < operands),
          "say what its parameter " + i + " takes");
    }
    if (place == Place.AROUND) {
      require(!storesResult && result.equals(Type.getType(Runnable.class)), "return a Runnable");
    } else if (place == Place.REPLACE_ARGUMENT) {
      require(
          !storesResult
              && parameters.length > 0
              && annotationsOf(0).has(Argument.class)
              && result.equals(parameters[0]),
          "take an @Argument first, and return the same type");
    } else if (storesResult) {
      require(
          place != Place.INSTEAD_OF_CALL && result.getSort() == Type.OBJECT,
          "return an object for the added field");
    } else {
      require(place == Place.INSTEAD_OF_CALL || result.getSort() == Type.VOID, "return nothing");
    }
  }

  private void require(boolean holds, String what) {
    if (!holds) {
      throw new IllegalArgumentException("The hook " + this + " must " + what);
    }
  }

  @Override
  public String toString() {
    return rule != null
        ? "the rule '" + rule.text + "'"
        : owner.substring(owner.lastIndexOf('/') + 1) + "." + method.name;
  }
}
