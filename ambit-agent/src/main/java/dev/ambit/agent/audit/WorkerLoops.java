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
   * @param site tells the call from any other
   * @param inALoop whether the call is in a loop of its method
   * @param runsIt whether that method goes on to call a function, which the job may be
   */
  public static void took(
      @Nullable Object job, Object queue, String site, boolean inALoop, boolean runsIt) {
    ThreadNotes notes = ThreadNotes.own();
    endJobFrom(notes, site);
    if (job == null) {
      return;
    }
    Jobs jobs = jobsOf(queue);
    HandedWork work = Objects.requireNonNullElse(jobs.waiting.take(job), HandedWork.UNKNOWN);
    AuditedUnit own = notes.unit(Links.unit());
    boolean isFunction =
        runsIt
            && (job instanceof Runnable || job instanceof Callable<?> || job.getClass().isHidden());
    boolean again = takesAgain(notes, site);
    if (!jobs.isAPool && work.unit() != own) {
      if (isFunction || (inALoop && isWorker(notes))) {
        notes.begin(work, true);
      } else if (again && work.unit() != null && isWorker(notes)) {
        replaceJob(notes, work, site);
      }
    }
    if (own != null && !isFunction && !Watched.isSimple(job)) {
      jobs.borrowers.put(job, new WeakReference<>(own));
    }
  }

  /**
   * Like {@link #took}, for a batch. If that has jobs of several units, whom the thread works for
   * is not known.
   */
  public static void drained(int count, Object queue, Object batch, String site, boolean inALoop) {
    ThreadNotes notes = ThreadNotes.own();
    endJobFrom(notes, site);
    // Reading a collection of the application's would run its code.
    if (count == 0 || batch.getClass().getClassLoader() != null) {
      return;
    }
    Jobs jobs = jobsOf(queue);
    Object[] drained = ((Collection<?>) batch).toArray();
    HandedWork all = null;
    for (Object job : drained) {
      HandedWork work = job == null ? null : jobs.waiting.take(job);
      if (work != null) {
        all = all == null || all.unit() == work.unit() ? work : HandedWork.UNKNOWN;
      }
    }
    boolean loops = takesAgain(notes, site) || inALoop;
    if (all != null
        && loops
        && !jobs.isAPool
        && all.unit() != notes.unit(Links.unit())
        && isWorker(notes)) {
      // What the batch had already is the present job's.
      replaceJob(notes, drained.length > count ? HandedWork.UNKNOWN : all, site);
    }
  }

  /**
   * Notes a take, and tells whether it shows a loop that is in another method: work that has
   * outlasted its own unit is making the same call again.
   */
  private static boolean takesAgain(ThreadNotes notes, String site) {
    ThreadNotes.Running loop = notes.running;
    if (loop != null && loop.takenAt != null) {
      loop = loop.outer;
    }
    if (loop == null) {
      return !notes.takes.add(site);
    }
    AuditedUnit starter = loop.work.unit();
    return !loop.takes.add(site) && !loop.taken && (starter == null || starter.hasEnded());
  }

  private static void endJobFrom(ThreadNotes notes, String site) {
    if (notes.running != null && site.equals(notes.running.takenAt)) {
      done();
    }
  }

  private static void replaceJob(ThreadNotes notes, HandedWork work, String site) {
    done();
    notes.begin(work, true).takenAt = site;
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
