package dev.ambit.spring.internal.bridges;

import dev.ambit.common.internal.TaskValues;
import dev.ambit.spi.Bridge;
import dev.ambit.spi.Bridges;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the thread-locals that {@code ambit.thread-locals} names. */
public final class ThreadLocalNames {
  private ThreadLocalNames() {}

  static Bridge<?, ?> bridge(String name, @Nullable ClassLoader loader) {
    ThreadLocal<?> local = resolve(name, loader);
    return name.strip().endsWith(TaskValues.SHARED)
        ? Bridges.of(local, value -> value)
        : Bridges.of(local);
  }

  public static ThreadLocal<?> resolve(String name, @Nullable ClassLoader loader) {
    String[] parts = name.strip().replaceFirst(TaskValues.SHARED + "$", "").split("\\s*#\\s*", -1);
    if (parts.length != 2 || parts[0].isEmpty() || parts[1].isEmpty()) {
      throw refusal(
          name, "it is not a class and a field. Write it as com.acme.Tenants#CURRENT", null);
    }
    try {
      Class<?> type = ClassUtils.forName(parts[0], loader);
      Field field = ReflectionUtils.findField(type, parts[1]);
      if (field == null) {
        List<String> others =
            Arrays.stream(type.getDeclaredFields())
                .filter(each -> ThreadLocal.class.isAssignableFrom(each.getType()))
                .map(Field::getName)
                .toList();
        throw refusal(name, "that class has no such field. Its thread-locals are " + others, null);
      }
      if (!Modifier.isStatic(field.getModifiers())) {
        throw refusal(
            name,
            "that field is not static. Return Bridges.of(threadLocal) from a @Bean method instead",
            null);
      }
      field.setAccessible(true);
      Object value = field.get(null);
      if (value instanceof ThreadLocal<?> local) {
        return local;
      }
      throw refusal(
          name,
          "that field holds "
              + (value == null ? "null" : "a " + value.getClass().getName())
              + ". Name one that holds a ThreadLocal once its class is loaded",
          null);
    } catch (ClassNotFoundException e) {
      throw refusal(name, "there is no such class. Give its full name, with its package", e);
    } catch (IllegalAccessException | java.lang.reflect.InaccessibleObjectException e) {
      throw refusal(
          name, "its module does not allow that. Open its package to dev.ambit.spring", e);
    } catch (LinkageError e) {
      throw refusal(name, "its class failed to load. See the cause", e);
    }
  }

  private static IllegalArgumentException refusal(
      String name, String why, @Nullable Throwable cause) {
    return new IllegalArgumentException(
        "ambit.thread-locals cannot carry '" + name + "': " + why + ".", cause);
  }
}
