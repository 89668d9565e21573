package dev.ambit.spring.internal.executors;

import dev.ambit.internal.ApplicationCode;
import dev.ambit.spring.internal.StandIns;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.SchedulingAwareRunnable;
import org.springframework.scheduling.TaskScheduler;

/** Whose work a task is, judging by the code that is submitting it. */
enum Submitter {
  /** The application, or Spring on its behalf. The task is the calling thread's. */
  OWNER,
  /** A library. The task may be anybody's, or everybody's. */
  LIBRARY,
  /**
   * A future that is completing, or an executor with a queue of its own. It is likely someone
   * else's.
   */
  UNKNOWN;

  private static final StackWalker STACK =
      StackWalker.getInstance(Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE), 16);

  /** These pass a task on as it comes. */
  private static final Pattern PLUMBING =
      Pattern.compile(
          "dev\\.ambit\\.(spring\\.internal|concurrent|scope)\\..*|dev\\.ambit\\.[A-Z].*|.*\\$\\$Ambit\\$\\$.*|(jdk|com\\.sun)\\.proxy.*|kotlin\\..*|java\\.(lang\\..*|util\\.((?!concurrent|Timer).*|concurrent\\.(CompletableFuture|Executors|ExecutorCompletionService|AbstractExecutorService).*))|org\\.springframework\\.(aop\\.(?!interceptor\\.Async).*|cglib\\..*|util\\.concurrent\\.FutureUtils)");

  /** The parts of Spring that run loops and timers for everybody. */
  private static final Pattern SHARED =
      Pattern.compile(
          "org\\.springframework\\.(.*\\.listener|.*\\.broker|web\\.socket|messaging\\.simp|integration|util|http\\.client|data)\\..*");

  private static final ClassValue<Boolean> QUEUES =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          Class<?> executor = executorAround(type);
          return executor != null
              && !StandIns.isJdks(executor)
              && !executor.getName().startsWith("org.springframework.")
              && Arrays.stream(executor.getDeclaredFields())
                  .anyMatch(
                      field ->
                          !java.lang.reflect.Modifier.isStatic(field.getModifiers())
                              && (Queue.class.isAssignableFrom(field.getType())
                                  || List.class.isAssignableFrom(field.getType())));
        }
      };

  private static final ClassValue<Optional<Submitter>> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected Optional<Submitter> computeValue(Class<?> type) {
          String name = type.getName();
          if (PLUMBING.matcher(name).matches()) {
            return Optional.empty();
          }
          if (QUEUES.get(type)) {
            return Optional.of(UNKNOWN);
          }
          if (Executor.class.isAssignableFrom(type) || TaskScheduler.class.isAssignableFrom(type)) {
            return Optional.empty();
          }
          return Optional.of(
              name.startsWith("org.springframework.") && !SHARED.matcher(name).matches()
                  ? OWNER
                  : LIBRARY);
        }
      };

  /** Walks the stack, which takes microseconds. */
  static Submitter of(Object task) {
    boolean confinable = StageTasks.isOrHoldsOne(task);
    return STACK.walk(
        frames ->
            frames.flatMap(frame -> of(frame, confinable).stream()).findFirst().orElse(LIBRARY));
  }

  /** Tells whether a task is a long-lived loop, or the one that drains another executor's queue. */
  static boolean servesEverybody(Runnable task) {
    return QUEUES.get(task.getClass())
        || task.getClass().getName().startsWith("org.springframework.jms.listener.")
        || (task instanceof SchedulingAwareRunnable aware && aware.isLongLived());
  }

  private static Optional<Submitter> of(StackWalker.StackFrame frame, boolean confinable) {
    Class<?> type = frame.getDeclaringClass();
    // A future's task that some wrapper hides would lend its context to other requests' stages.
    if (type == CompletableFuture.class
        && (!confinable || frame.getMethodName().equals("postComplete"))) {
      return Optional.of(UNKNOWN);
    }
    return BY_CLASS
        .get(type)
        .map(known -> known == LIBRARY && ApplicationCode.contains(type) ? OWNER : known);
  }

  /**
   * Returns the executor class that {@code type} is, or is declared in. A lambda names it before
   * its "$$".
   */
  private static @Nullable Class<?> executorAround(Class<?> type) {
    try {
      Class<?> declared =
          type.isHidden()
              ? Class.forName(
                  type.getName().replaceFirst("\\$\\$Lambda.*", ""), false, type.getClassLoader())
              : type;
      return Stream.<Class<?>>iterate(declared, Objects::nonNull, Class::getEnclosingClass)
          .filter(Executor.class::isAssignableFrom)
          .findFirst()
          .orElse(null);
    } catch (ClassNotFoundException | LinkageError unknown) {
      return null;
    }
  }
}
