package dev.ambit.trial;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/**
 * Ambit is compiled against the newest Spring. Every method that it calls must be in this one too,
 * whether or not a test reaches the call.
 */
class LinkageTest {
  final Set<String> found = new TreeSet<>();
  final Set<String> missing = new TreeSet<>();

  @Test
  void everyCallLinks() throws IOException {
    for (String path :
        SpringTrialTest.CLASS_PATH.stream()
            .filter(
                entry -> entry.matches(".*ambit-(spring|reactor|baggage|micrometer)[^/]*\\.jar"))
            .toList()) {
      try (JarFile jar = new JarFile(path)) {
        for (java.util.jar.JarEntry entry :
            jar.stream().filter(each -> each.getName().endsWith(".class")).toList()) {
          new ClassReader(jar.getInputStream(entry)).accept(new Calls(), 0);
        }
      }
    }
    assertThat(found).hasSizeGreaterThan(200);
    assertThat(missing).isEmpty();
  }

  final class Calls extends ClassVisitor {
    Calls() {
      super(SpringAsmInfo.ASM_VERSION);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String caller, String itsDescriptor, String signature, String[] exceptions) {
      return new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
        @Override
        public void visitMethodInsn(
            int opcode, String owner, String name, String descriptor, boolean isInterface) {
          check(owner, name, descriptor);
        }

        @Override
        public void visitInvokeDynamicInsn(
            String name,
            String descriptor,
            org.springframework.asm.Handle bootstrap,
            Object... arguments) {
          if (arguments.length > 1
              && arguments[1] instanceof org.springframework.asm.Handle target) {
            check(target.getOwner(), target.getName(), target.getDesc());
          }
        }
      };
    }
  }

  void check(String owner, String name, String descriptor) {
    if (owner.matches(
        "(org/springframework/(?!session|amqp|scheduling/quartz|kafka/config/StreamsBuilder|kafka/config/KafkaStreams|aop/aspectj|cloud|grpc|integration)|reactor/|io/micrometer/|org/apache/kafka/(?!streams)).*")) {
      try {
        Class<?> type = Class.forName(owner.replace('/', '.'), false, getClass().getClassLoader());
        boolean has =
            name.equals("<init>")
                ? Arrays.stream(type.getDeclaredConstructors())
                    .anyMatch(each -> Type.getConstructorDescriptor(each).equals(descriptor))
                : Stream.of(
                        org.springframework.util.ReflectionUtils.getAllDeclaredMethods(type),
                        type.getMethods(),
                        Object.class.getMethods())
                    .flatMap(Arrays::stream)
                    .anyMatch(
                        each ->
                            each.getName().equals(name)
                                && Type.getMethodDescriptor(each).equals(descriptor));
        (has ? found : missing).add(owner + "." + name + descriptor);
      } catch (ClassNotFoundException absent) {
        missing.add(owner);
      }
    }
  }
}
