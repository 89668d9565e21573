package dev.ambit.agent.audit;

import dev.ambit.agent.runtime.WeakTable;
import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Follows the application's own queues, so that a loop's work is known to be for whoever queued it.
 * The application's code calls this.
 */
public final class WorkerLoops {
  private static final WeakTable<Jobs> QUEUES = new WeakTable<>();

  private static final class Jobs {
    final Waiting waiting = new Waiting();

    /** Who took each object last. If that unit puts it back, the queue is a pool of objects. */
    final WeakTable<WeakReference<AuditedUnit>> borrowers = new WeakTable<>();

    volatile boolean isAPool;
  }

  private WorkerLoops() {}

  public static void queued(@Nullable Object queue, @Nullable Object job, String line) {
    if (queue != null && job != null) {
      Jobs jobs = jobsOf(queue);
      HandedWork work = HandOffs.here(HandedWork.Way.QUEUE, () -> line);
      WeakReference<AuditedUnit> borrower = jobs.borrowers.remove(job);
      jobs.isAPool |= borrower != null && work.unit() != null && borrower.refersTo(work.unit());
      jobs.waiting.add(job, work);
    }
  }

  /**
   * Notes that the calling thread took a job from a queue.
   *
   * @param inALoop whether the call is in a loop of its method
   * @param runsIt whether that method goes on to call a function, which the job may be
   */
  public static void took(@Nullable Object job, Object queue, boolean inALoop, boolean runsIt) {
    if (job == null) {
      return;
    }
    Jobs jobs = jobsOf(queue);
    HandedWork work = Objects.requireNonNullElse(jobs.waiting.take(job), HandedWork.UNKNOWN);
    ThreadNotes notes = ThreadNotes.own();
    boolean loops = takesAgain(notes, jobs) || inALoop;
    AuditedUnit ambient = Links.unit();
    AuditedUnit own = notes.unit(ambient);
    boolean isFunction =
        runsIt
            && (job instanceof Runnable || job instanceof Callable<?> || job.getClass().isHidden());
    if (!jobs.isAPool && work.unit() != own && (isFunction || (loops && isWorker(notes)))) {
      notes.begin(work, true).tookFrom = jobs;
    }
    if (own != null && !isFunction && !Watched.isSimple(job)) {
      jobs.borrowers.put(job, new WeakReference<>(own));
    }
  }

  /**
   * Notes that the calling thread drained a queue. If the batch has jobs of several units, whom it
   * works for is not known.
   */
  public static void drained(int count, Object queue, Object batch) {
    // Reading a collection of the application's would run its code.
    if (count == 0 || batch.getClass().getClassLoader() != null) {
      return;
    }
    Jobs jobs = jobsOf(queue);
    HandedWork all = null;
    Object[] drained = ((Collection<?>) batch).toArray();
    for (Object job : drained) {
      HandedWork work = job == null ? null : jobs.waiting.take(job);
      if (work != null) {
        all = all == null || all.unit() == work.unit() ? work : HandedWork.UNKNOWN;
      }
    }
    ThreadNotes notes = ThreadNotes.own();
    // The rest of the batch came from the take that began the present job, or from an earlier one.
    if (all == null || (drained.length > count && all.unit() != notes.unit(Links.unit()))) {
      all = HandedWork.UNKNOWN;
    }
    takesAgain(notes, jobs);
    if (!jobs.isAPool && all.unit() != notes.unit(Links.unit()) && isWorker(notes)) {
      notes.begin(all, true).tookFrom = jobs;
    }
  }

  /**
   * Tells whether the thread's work has taken from this queue before, as a loop does whose take is
   * in another method. The job that it took then is over.
   */
  private static boolean takesAgain(ThreadNotes notes, Jobs jobs) {
    ThreadNotes.Running running = notes.running;
    if (running == null) {
      return false;
    }
    boolean again = running.tookFrom == jobs;
    if (again) {
      done();
    } else if (!running.taken) {
      running.tookFrom = jobs;
    }
    return again;
  }

  private static boolean isWorker(ThreadNotes notes) {
    AuditedUnit ambient = Links.unit();
    return notes.handed(ambient) != null
        || (ambient == null && !Thread.currentThread().getName().equals("main"));
  }

  /**
   * Called as a loop waits for work in some other way. Whom it works for after that is not known.
   */
  public static void waits() {
    done();
    ThreadNotes notes = ThreadNotes.own();
    if (notes.handed(Links.unit()) != null) {
      notes.begin(HandedWork.UNKNOWN, true);
    }
  }

  /** Called before a loop takes more, after it has called a function, and as its method returns. */
  public static void done() {
    ThreadNotes.Running running = ThreadNotes.own().running;
    if (running != null && running.taken) {
      running.run();
    }
  }

  private static Jobs jobsOf(Object queue) {
    Jobs known = QUEUES.get(queue);
    return known == null ? QUEUES.putIfAbsent(queue, new Jobs()) : known;
  }
}
