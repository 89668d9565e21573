package dev.ambit.agent.patch;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;

/**
 * Answers questions about one loader's classes from their files. A class that a transformer loaded
 * would itself go unpatched. An instance serves one transformation, so it keeps no loader.
 */
final class ClassFiles {
  private final @Nullable ClassLoader loader;
  private final Map<String, ClassNode> outlines = new HashMap<>();

  ClassFiles(@Nullable ClassLoader loader) {
    this.loader = loader;
  }

  /** Prefers this outline to the file's, which another agent may have changed. */
  void add(ClassNode outline) {
    outlines.put(outline.name, outline);
  }

  /**
   * Notes a loaded class's supertypes, without their fields. They may be generated, and have no
   * files.
   */
  void addSupertypesOf(Class<?> loaded) {
    List<Class<?>> supertypes = new ArrayList<>(Arrays.asList(loaded.getInterfaces()));
    ClassNode outline = new ClassNode();
    outline.name = Type.getInternalName(loaded);
    for (Class<?> implemented : supertypes) {
      outline.interfaces.add(Type.getInternalName(implemented));
    }
    Class<?> superclass = loaded.getSuperclass();
    if (superclass != null) {
      outline.superName = Type.getInternalName(superclass);
      supertypes.add(superclass);
    }
    add(outline);
    for (Class<?> supertype : supertypes) {
      addSupertypesOf(supertype);
    }
  }

  byte[] bytesOf(String name) {
    try (InputStream in = open(name + ".class")) {
      if (in == null) {
        throw new Misfit("there is no class " + name.replace('/', '.'));
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new Misfit("the class " + name.replace('/', '.') + " cannot be read (" + e + ")");
    }
  }

  boolean has(String name) {
    try (InputStream in = open(name + ".class")) {
      return in != null;
    } catch (IOException unreadable) {
      return false;
    }
  }

  boolean isPublicInterface(Type type) {
    int both = Opcodes.ACC_PUBLIC | Opcodes.ACC_INTERFACE;
    return type.getSort() == Type.OBJECT && (outline(type.getInternalName()).access & both) == both;
  }

  boolean isAssignable(Type from, Type to) {
    if (from.equals(to)) {
      return true;
    }
    if (from.getSort() < Type.ARRAY || to.getSort() != Type.OBJECT) {
      return false;
    }
    return to.getInternalName().equals("java/lang/Object")
        || (from.getSort() == Type.OBJECT
            && inherits(from.getInternalName(), to.getInternalName()));
  }

  /** Returns the field that the class's own code reaches by this name, if there is one. */
  @Nullable FieldNode field(String user, String name) {
    for (String owner = user; owner != null; owner = outline(owner).superName) {
      for (FieldNode field : outline(owner).fields) {
        if (field.name.equals(name)) {
          boolean reachable =
              owner.equals(user)
                  || (field.access & (Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)) != 0
                  || ((field.access & Opcodes.ACC_PRIVATE) == 0
                      && packageOf(owner).equals(packageOf(user)));
          return reachable ? field : null;
        }
      }
    }
    return null;
  }

  private boolean inherits(String name, String ancestor) {
    ClassNode type = outline(name);
    if (ancestor.equals(type.superName)
        || type.interfaces.contains(ancestor)
        || (type.superName != null && inherits(type.superName, ancestor))) {
      return true;
    }
    for (String implemented : type.interfaces) {
      if (inherits(implemented, ancestor)) {
        return true;
      }
    }
    return false;
  }

  private ClassNode outline(String name) {
    ClassNode outline = outlines.get(name);
    if (outline == null) {
      outline = new ClassNode();
      new ClassReader(bytesOf(name)).accept(outline, ClassReader.SKIP_CODE);
      add(outline);
    }
    return outline;
  }

  private @Nullable InputStream open(String file) throws IOException {
    InputStream base =
        file.startsWith("java/") ? Object.class.getModule().getResourceAsStream(file) : null;
    return base != null
        ? base
        : (loader == null ? ClassLoader.getPlatformClassLoader() : loader)
            .getResourceAsStream(file);
  }

  private static String packageOf(String name) {
    return name.substring(0, name.lastIndexOf('/') + 1);
  }
}
