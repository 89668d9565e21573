package dev.ambit.agent;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.ContextVar;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** Methods that are run as tests inside a JVM that has the agent. */
abstract class Scenarios {
  static final ContextVar<Object> V = ContextVar.withDefault("v", "-");

  final BlockingQueue<Object> seen = new LinkedBlockingQueue<>();

  @SuppressWarnings("UnnecessaryLambda") // one object, to be in flight many times
  final Runnable look = () -> seen.add(V.get());

  /** Runs each public method that the class declares, and prints only failures. */
  static void runAll(Class<? extends Scenarios> type) throws ReflectiveOperationException {
    int failures = 0;
    for (Method method : type.getDeclaredMethods()) {
      if (method.getModifiers() == Modifier.PUBLIC) {
        try {
          method.invoke(type.getDeclaredConstructor().newInstance());
        } catch (InvocationTargetException e) {
          failures++;
          System.out.println(
              method.getName()
                  + ": "
                  + e.getCause()
                  + "\n"
                  + Arrays.stream(e.getCause().getStackTrace()).limit(4).toList());
        }
      }
    }
    System.exit(failures);
  }

  void assertSaw(Object... expected) throws InterruptedException {
    List<Object> values = new ArrayList<>();
    while (values.size() < expected.length) {
      values.add(seen.poll(10, SECONDS));
    }
    assertThat(values).containsExactly(expected);
  }

  /** Runs {@code body} as a request that binds an object, and returns a reference to that. */
  static WeakReference<Object> inRequest(Runnable body) {
    return V.callWith(
        new Object(),
        () -> {
          body.run();
          return new WeakReference<>(V.get());
        });
  }
}
