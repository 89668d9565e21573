package dev.ambit.spring.internal.executors;

import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.bridges.RegisteredBridges;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;

/** What is fixed about the way in which one executor carries context. */
final class Carrier {
  final boolean detached;
  final boolean strict;

  /**
   * Whether it is known to give its tasks to no other executor, and to wrap them in nothing that
   * Ambit does not know of.
   */
  final boolean runsTasksItself;

  final Supplier<TaskWrappers> wrappers;
  final RegisteredBridges bridges;
  private final String name;
  private final Coverage coverage;
  private final Set<Ownership> explained = ConcurrentHashMap.newKeySet();

  Carrier(
      BeanFactory beans,
      String name,
      Supplier<TaskWrappers> wrappers,
      boolean runsTasksItself,
      boolean detached,
      boolean strict) {
    this.name = name;
    this.wrappers = wrappers;
    this.runsTasksItself = runsTasksItself;
    this.detached = detached;
    this.strict = strict;
    bridges = RegisteredBridges.of(beans);
    coverage = Coverage.of(beans);
  }

  Ownership decide(Object task) {
    Ownership ownership = Ownership.of(SecurityWrappers.beneath(task), strict);
    if (!explained.contains(ownership) && explained.size() < 100 && explained.add(ownership)) {
      coverage.note("task", nameOf(ownership.subject()), ownership.rule().explanation);
    }
    return ownership;
  }

  /** A periodic task is given no context, so it does not matter who schedules it. */
  boolean isAJob(Object task) {
    return Ownership.by(SecurityWrappers.beneath(task).getClass()).rule().carries
        || decide(task).rule().carries;
  }

  void cannotWrap(Object task) {
    coverage.warn(
        "task",
        nameOf(task.getClass()) + " (final)",
        "A task of class %s gets no context on the executor '%s', which needs its class. Make that class and its methods not final, or run with the agent."
            .formatted(task.getClass().getName(), name));
  }

  private String nameOf(Class<?> task) {
    return task.getName().replaceFirst("\\$\\$Lambda.*", "") + " on " + name;
  }
}
