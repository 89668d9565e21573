package dev.ambit.agent.audit;

import dev.ambit.agent.runtime.WeakTable;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Notes whose work each task is, from its hand-off until it runs. */
public final class HandOffs {
  private static final WeakTable<HandedWork> TASKS = new WeakTable<>();
  private static final Waiting POOLED = new Waiting();

  private HandOffs() {}

  /** Called as a task that may be submitted again, by anybody, is given to a pool. */
  public static void submitted(Object task, boolean periodic) {
    POOLED.add(
        task, periodic ? HandedWork.UNKNOWN : here(HandedWork.Way.TASK, Caller::handingOver));
  }

  public static void rejected(Object task) {
    POOLED.take(task);
  }

  /**
   * Begins a pool's task. It lasts until {@link #workerIsFree}, and so takes in the pool's hook
   * after it.
   */
  public static void workerRuns(Object task) {
    ThreadNotes.own()
        .begin(Objects.requireNonNullElse(POOLED.take(task), HandedWork.UNKNOWN), false);
  }

  public static void workerIsFree() {
    ThreadNotes notes = ThreadNotes.own();
    for (ThreadNotes.Running running = notes.running; running != null; running = notes.running) {
      running.run();
    }
  }

  /** Called as a task that runs once is handed over. */
  public static void made(Object task, boolean isStage) {
    HandedWork work =
        here(isStage ? HandedWork.Way.STAGE : HandedWork.Way.TASK, Caller::handingOver);
    if (work.way() != HandedWork.Way.UNKNOWN) {
      TASKS.put(task, work);
    }
  }

  public static boolean isKnown(Object task) {
    return TASKS.get(task) != null;
  }

  /**
   * Begins such a task, and returns how to end it. One that nobody known has handed over is part of
   * whatever runs it.
   */
  public static @Nullable Runnable runs(Object task) {
    HandedWork work = TASKS.isEmpty() ? null : TASKS.get(task);
    return work == null ? null : ThreadNotes.own().begin(work, false);
  }

  public static void starts(Thread thread) {
    HandedWork work = here(HandedWork.Way.THREAD, Caller::handingOver);
    if (work.way() != HandedWork.Way.UNKNOWN && Caller.startsAThreadForItself()) {
      ThreadNotes.STARTED.put(thread, work);
    }
  }

  static HandedWork here(HandedWork.Way way, Supplier<@Nullable String> line) {
    ThreadNotes notes = ThreadNotes.own();
    if (notes.busy || Links.detaches()) {
      return HandedWork.UNKNOWN;
    }
    AuditedUnit ambient = Links.unit();
    AuditedUnit unit = notes.unit(ambient);
    Map<Watched, Write> had = notes.ownValues(ambient);
    if (ambient == unit) {
      Places.variables()
          .forEach(
              (variable, place) -> {
                Object value = Links.valueOf(variable);
                if (value != null) {
                  had.put(place, ThreadNotes.origin(Accesses.carried(place, value), unit));
                }
              });
    }
    // A task that misses a value passes the loss on to its own tasks.
    ThreadNotes.Running handed = notes.handed(ambient);
    if (handed != null) {
      handed
          .work
          .had()
          .forEach(
              (place, write) -> {
                if (!handed.wrote.contains(place) && place.kind != Watched.Kind.VARIABLE) {
                  had.putIfAbsent(place, write);
                }
              });
    }
    if (unit == null && had.isEmpty()) {
      return HandedWork.UNKNOWN;
    }
    // A library that only passes work on, as after a delay, has no line of the application's.
    String passedOn =
        handed == null || handed.work.line().isEmpty()
            ? "a line of a library's"
            : handed.work.line();
    return new HandedWork(way, unit, Objects.requireNonNullElse(line.get(), passedOn), had);
  }
}
