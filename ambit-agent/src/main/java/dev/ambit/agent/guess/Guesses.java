package dev.ambit.agent.guess;

import dev.ambit.agent.runtime.CodeOrigins;
import dev.ambit.agent.runtime.Inference;
import dev.ambit.agent.runtime.Origin;
import dev.ambit.agent.runtime.TaskCode;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;

/** Answers from what a task holds, and from whether its code waits in a loop. */
public final class Guesses extends Inference {
  // These are here, since whatever this class refers to is defined inside the JDK with it.
  static final int NO_LOOP = 0;
  static final int LOOPS = 1;
  static final int WAITS_IN_A_LOOP = 2;

  private final ToIntBiFunction<Class<?>, @Nullable String> loopFinder;

  private final ClassValue<Map<String, Integer>> loops =
      new ClassValue<>() {
        @Override
        protected Map<String, Integer> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  /** Called by reflection, with a WaitingLoops. */
  public Guesses(ToIntBiFunction<Class<?>, @Nullable String> loopFinder) {
    this.loopFinder = loopFinder;
  }

  @Override
  public boolean wraps(Object task, Object inner) {
    TaskContents contents = new TaskContents(task, inner);
    return contents.holdsWanted() && !contents.reachesQueue();
  }

  @Override
  public boolean reachesQueue(Object task, boolean inDoubt) {
    return new TaskContents(task, null).reachesQueue();
  }

  @Override
  public boolean servesEverybody(Object handed, TaskCode code) {
    Origin origin = code.origin();
    if (origin == Origin.LIBRARY) {
      return loopsIn(code) != NO_LOOP;
    }
    // The organisation's own code also retries and polls for one request, on a pool.
    if (origin == Origin.SIBLING
        && waitsInALoop(code)
        && (handed instanceof Thread
            || reachesQueue(
                Objects.requireNonNullElse(TaskCode.soleCapture(code.task), code.task), false)
            || hasStaticQueue(code.type))) {
      return true;
    }
    // As in () -> worker.run()
    return TaskCode.soleCapture(code.task) instanceof Runnable held
        && CodeOrigins.of(held.getClass()) == Origin.LIBRARY
        && loopsIn(TaskCode.of(held)) != NO_LOOP;
  }

  @Override
  public boolean runsOneCallback(Object task, List<Class<?>> types) {
    TaskContents contents = new TaskContents(task, null);
    return contents.holdsCallbackOf(types)
        && !contents.reachesQueue()
        && !contents.reachesList()
        && !waitsInALoop(TaskCode.of(task));
  }

  @Override
  public boolean wrapsCallback(Object callback) {
    return new TaskContents(callback, null).holdsCallback(2);
  }

  private boolean waitsInALoop(TaskCode code) {
    return loopsIn(code) == WAITS_IN_A_LOOP;
  }

  private int loopsIn(TaskCode code) {
    if (CodeOrigins.isJdks(code.type)) {
      return NO_LOOP;
    }
    Map<String, Integer> known = loops.get(code.type);
    String key = String.valueOf(code.method);
    Integer answer = known.get(key);
    if (answer == null) {
      answer = loopFinder.applyAsInt(code.type, code.method);
      known.put(key, answer);
    }
    return answer;
  }

  private static boolean hasStaticQueue(Class<?> type) {
    for (Field field : type.getDeclaredFields()) {
      if (Modifier.isStatic(field.getModifiers())
          && Queue.class.isAssignableFrom(field.getType())) {
        return true;
      }
    }
    return false;
  }
}
