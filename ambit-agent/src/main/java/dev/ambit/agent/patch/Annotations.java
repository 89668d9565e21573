package dev.ambit.agent.patch;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AnnotationNode;

/** The annotations of a class, method or parameter, as its class file has them. */
final class Annotations {
  private final List<AnnotationNode> nodes;

  Annotations(@Nullable List<AnnotationNode> nodes) {
    this.nodes = nodes == null ? List.of() : nodes;
  }

  boolean has(Class<?> annotation) {
    return find(annotation) != null;
  }

  /** A class file leaves out an element that has its default, so the caller supplies that. */
  @SuppressWarnings("unchecked")
  <T> T get(Class<?> annotation, String element, T otherwise) {
    AnnotationNode node = find(annotation);
    for (int i = 0; node != null && node.values != null && i < node.values.size(); i += 2) {
      if (node.values.get(i).equals(element)) {
        return (T) node.values.get(i + 1);
      }
    }
    return otherwise;
  }

  private @Nullable AnnotationNode find(Class<?> annotation) {
    String descriptor = Type.getDescriptor(annotation);
    for (AnnotationNode node : nodes) {
      if (node.desc.equals(descriptor)) {
        return node;
      }
    }
    return null;
  }
}
