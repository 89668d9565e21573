package dev.ambit.agent.runtime;

import java.util.List;

/**
 * The questions that only a guess can answer. These are the answers without one, which carry
 * nothing in doubt.
 */
public class Inference {
  @SuppressWarnings("NonFinalStaticField") // set once, as the agent starts
  static volatile Inference inUse = new Inference();

  /** Tells whether {@code task} runs {@code inner}, and nothing else. */
  public boolean wraps(Object task, Object inner) {
    return false;
  }

  /** Tells whether a task or a callback may take work from a queue. */
  public boolean reachesQueue(Object task, boolean inDoubt) {
    return inDoubt;
  }

  /** Tells whether a task that the application hands over is a worker or a poller. */
  public boolean servesEverybody(Object handed, TaskCode code) {
    return code.origin() == Origin.LIBRARY;
  }

  /**
   * Tells whether a library's task runs one callback of the application's, of one of these types,
   * and then ends.
   */
  public boolean runsOneCallback(Object task, List<Class<?>> types) {
    return false;
  }

  /** Tells whether a library's callback only stands for one of the application's. */
  public boolean wrapsCallback(Object callback) {
    return false;
  }
}
