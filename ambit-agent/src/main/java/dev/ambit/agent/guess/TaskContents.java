package dev.ambit.agent.guess;

import dev.ambit.agent.runtime.CodeOrigins;
import dev.ambit.agent.runtime.ExecutorClasses;
import dev.ambit.agent.runtime.Origin;
import dev.ambit.agent.runtime.Reflection;
import dev.ambit.agent.runtime.TaskCode;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What a library's task or thread refers to, a few fields deep. One that was made to run one
 * callback holds that callback. One that serves everybody reaches a queue or a selector.
 */
final class TaskContents {
  private static final int DEEPEST = 6;
  private static final int DEEPEST_QUEUE = 3;
  private static final int MOST = 96;

  private final IdentityHashMap<Object, Boolean> visited = new IdentityHashMap<>();
  private final Queue<Step> steps = new ArrayDeque<>();
  private final List<Step> callbacks = new ArrayList<>(2);
  private final @Nullable Object wanted;
  private boolean holdsWanted;
  private boolean reachesQueue;
  private boolean reachesList;

  /**
   * @param fixed whether the task will always refer to this object
   * @param own whether the way here led through one of the application's objects, whose queues are
   *     its own affair
   */
  private record Step(Object object, int depth, boolean fixed, boolean own) {}

  /**
   * @param wanted an object to look out for, if any
   */
  TaskContents(Object task, @Nullable Object wanted) {
    this.wanted = wanted;
    steps.add(new Step(task, 0, true, false));
    while (!steps.isEmpty() && visited.size() < MOST) {
      visit(steps.remove());
    }
  }

  boolean holdsWanted() {
    return holdsWanted;
  }

  boolean reachesQueue() {
    return reachesQueue;
  }

  boolean reachesList() {
    return reachesList;
  }

  /**
   * Tells whether it holds an object of the application's, no more than {@code depth} fields away.
   */
  boolean holdsCallback(int depth) {
    return !callbacks.isEmpty() && callbacks.get(0).depth <= depth;
  }

  /** Tells whether it holds an object of the application's that has one of these types. */
  boolean holdsCallbackOf(List<Class<?>> types) {
    for (Step callback : callbacks) {
      for (Class<?> type : types) {
        if (type != Object.class
            && CodeOrigins.of(type) != Origin.APPLICATION
            && type.isInstance(callback.object)) {
          return true;
        }
      }
    }
    return false;
  }

  private void visit(Step step) {
    Object object = step.object;
    Class<?> type = object.getClass();
    if (visited.put(object, true) != null || type.isArray()) {
      return;
    }
    if (object == wanted) {
      holdsWanted = step.fixed;
      return;
    }
    if (object instanceof Queue<?>
        || object instanceof Selector
        || object instanceof java.net.Socket
        || object instanceof java.net.ServerSocket
        || (step.depth > 0
            && (type.getName().endsWith("Queue")
                || type.getName().endsWith("RingBuffer")
                || (object instanceof Executor && ExecutorClasses.queues(type))))) {
      reachesQueue |= !step.own && step.depth <= DEEPEST_QUEUE;
      return;
    }
    reachesList |= object instanceof ArrayList<?> && !step.own && step.depth <= 2;
    Origin origin = CodeOrigins.of(type);

    boolean callback =
        (origin == Origin.APPLICATION || (origin == Origin.SIBLING && step.depth > 0))
            && !ExecutorClasses.isOrIsIn(type);
    if (callback && step.fixed && !step.own) {
      callbacks.add(step);
    }
    if (step.depth < DEEPEST
        && (!callback || wanted != null || origin == Origin.SIBLING)
        && !type.getName().equals("dev.ambit.Context")) {
      follow(step, step.own || (callback && origin == Origin.APPLICATION));
    }
  }

  private void follow(Step step, boolean own) {
    for (Field field : Reflection.fieldsOf(step.object.getClass())) {
      boolean jdks =
          CodeOrigins.isJdks(field.getDeclaringClass())
              && CodeOrigins.of(field.getDeclaringClass()) == Origin.PASSES;
      Object value =
          jdks && !TaskCode.holdsWork(field) ? null : Reflection.read(step.object, field);
      if (value != null
          && !(value instanceof String
              || value instanceof Number
              || value instanceof Enum<?>
              || value instanceof Class<?>)) {
        // The JDK's wrappers add no distance, and a task's own fields are set for its one run.
        boolean fixed =
            step.fixed && (jdks || step.depth == 0 || Modifier.isFinal(field.getModifiers()));
        steps.add(new Step(value, jdks ? step.depth : step.depth + 1, fixed, own));
      }
    }
  }
}
