package dev.ambit.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ambit.agent.hook.Field;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.StaticField;
import dev.ambit.agent.patch.LazyLibrary;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A method, call or field that a hook names, found by reflection and not by the patching core. */
public record NeededMember(Class<?> library, String type, String name) {
  public static List<Class<?>> auditsLibraries() {
    return Libraries.ofTheAudit();
  }

  public static List<Class<?>> libraries() {
    return Libraries.AT_START;
  }

  public static List<LazyLibrary> lazyLibraries() {
    return Libraries.WHEN_USED;
  }

  /** Returns those of every library, on the running JDK. */
  public static List<NeededMember> all() {
    Set<NeededMember> members = new LinkedHashSet<>();
    for (Class<?> library : libraries()) {
      for (Method method : library.getMethods()) {
        Hook hook = method.getAnnotation(Hook.class);
        if (hook != null
            && !hook.type()[0].equals(Hook.ANY_EXECUTOR)
            && hook.since() <= Runtime.version().feature()) {
          namesIn(hook, method)
              .forEach(name -> members.add(new NeededMember(library, hook.type()[0], name)));
        }
      }
    }
    return List.copyOf(members);
  }

  private static List<String> namesIn(Hook hook, Method method) {
    List<String> names = new ArrayList<>();
    for (String signature : hook.method()) {
      names.add(signature.replaceAll("\\(.*", ""));
    }
    names.add(hook.call());
    for (Parameter parameter : method.getParameters()) {
      if (parameter.isAnnotationPresent(Field.class)) {
        names.add(parameter.getAnnotation(Field.class).value());
      } else if (parameter.isAnnotationPresent(StaticField.class)) {
        names.add(parameter.getAnnotation(StaticField.class).value());
      }
    }
    names.removeAll(List.of("", "<init>"));
    return names;
  }

  /** Changes a name throughout one class file. */
  public static byte[] rename(byte[] bytes, String name) {
    String length = "\1\0" + (char) name.length();
    return new String(bytes, ISO_8859_1)
        .replace(length + name, length + "_" + name.substring(1))
        .getBytes(ISO_8859_1);
  }

  @Override
  public String toString() {
    return type + "#" + name;
  }
}
