package dev.ambit.agent.library.pools;

import static java.util.Objects.requireNonNull;

import dev.ambit.agent.runtime.Engines;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The contexts of the tasks in one pool's queue.
 *
 * <p>Anyone may take a task out of that queue unseen. Its record would then be given to the next
 * submission of the same object, which may be another request's. So before such a submission, and
 * whenever the queue is known to have changed, the records are checked against the queue.
 */
final class QueuedContexts {
  /** How long to wait for a thread that is between two steps, and may have lost its processor. */
  private static final long PATIENCE = 200_000_000;

  private final PoolState pool;
  private final ConcurrentHashMap<Submissions, Submissions> byTask = new ConcurrentHashMap<>();
  private final AtomicInteger queued = new AtomicInteger();

  QueuedContexts(PoolState pool) {
    this.pool = pool;
  }

  boolean isEmpty() {
    return queued.get() == 0;
  }

  Submissions.Submission record(Object task, Object captured, BlockingQueue<Runnable> queue) {
    for (boolean checked = false; ; checked = true) {
      Submissions fresh = new Submissions(task);
      Submissions.Submission own = fresh.add(captured);
      Submissions known = byTask.putIfAbsent(fresh, fresh);
      if (known == null) {
        return own;
      }
      synchronized (known) {
        if (!known.retired
            && (checked
                || known.queued == 0
                || (!known.mixed && Engines.same(requireNonNull(known.last).captured, captured)))) {
          return known.add(captured);
        }
      }
      if (!checked && mayHaveStrays(known, queue)) {
        dropStrays(List.of(known), queue, true);
      }
    }
  }

  void settle(Submissions.Submission submission, boolean inQueue) {
    synchronized (submission.owner) {
      if (submission.gone) {
        return;
      }
      if (inQueue) {
        submission.queued = true;
        submission.owner.queued++;
        queued.incrementAndGet();
      } else {
        remove(submission);
      }
    }
  }

  /**
   * Returns the context of a task that has left the queue, wherever that is kept, and forgets it.
   */
  static Object claimFrom(@Nullable QueuedContexts contexts, Object task) {
    if (FutureContexts.hasField(task)) {
      return FutureContexts.exchange(task, null);
    }
    return contexts == null ? Engines.NOTHING : contexts.claim(task);
  }

  /** Returns the recorded context of a task that has left the queue. */
  Object claim(Object task) {
    Submissions probe = new Submissions(task);
    long deadline = 0;
    for (Submissions submissions = byTask.get(probe);
        submissions != null;
        submissions = byTask.get(probe)) {
      synchronized (submissions) {
        Submissions.Submission submission = submissions.next();
        if (submission != null) {
          remove(submission);
          return submission.captured;
        }
      }
      deadline = deadline == 0 ? System.nanoTime() + PATIENCE : deadline;
      if (!pause(deadline)) {
        break;
      }
    }
    return Engines.NOTHING;
  }

  /** Tells whether a rejection handler has put an unsettled submission's task on the queue. */
  boolean hasUnrecorded(Submissions.Submission submission, BlockingQueue<Runnable> queue) {
    Submissions submissions = submission.owner;
    synchronized (submissions) {
      submission.handled = true;
    }
    long deadline = System.nanoTime() + PATIENCE;
    while (true) {
      if (isGone(submission)) {
        return false;
      }
      int recorded = queuedOf(submissions);
      if (count(queue.toArray(), submissions.task) > recorded) {
        return true;
      }
      // A worker that has the task in hand is about to claim a submission.
      boolean settled = !pool.mayHaveTaskInHand() && queuedOf(submissions) == recorded;
      if (settled || !pause(deadline)) {
        return false;
      }
    }
  }

  /** Drops the records of tasks that are no longer queued. Returns true if there were any. */
  boolean sweep(BlockingQueue<Runnable> queue, boolean patiently) {
    return !isEmpty() && dropStrays(new ArrayList<>(byTask.values()), queue, patiently);
  }

  /** A worker between taking and claiming makes the counts differ too, but only for a moment. */
  private boolean mayHaveStrays(Submissions submissions, BlockingQueue<Runnable> queue) {
    for (int attempt = 0; attempt < 50; attempt++) {
      // Futures are queued with no record, and could make up for a stray in the count.
      if (queuedOf(submissions) == 0 || (!pool.hasHadFutures && queued.get() <= queue.size())) {
        return false;
      }
      Thread.onSpinWait();
    }
    return true;
  }

  /**
   * Reads the newest settled submissions, then the queue, then waits out the workers that took a
   * task before that. Submissions up to those that remain in excess of the queue are strays, the
   * oldest first.
   */
  private boolean dropStrays(
      List<Submissions> suspects, BlockingQueue<Runnable> queue, boolean patiently) {
    List<List<Submissions.Submission>> settled = new ArrayList<>();
    for (Submissions submissions : suspects) {
      settled.add(settledOf(submissions));
    }
    IdentityHashMap<Object, int[]> inQueue = new IdentityHashMap<>();
    for (Submissions submissions : suspects) {
      inQueue.put(submissions.task, new int[1]);
    }
    for (Object task : queue.toArray()) {
      int[] count = inQueue.get(task);
      if (count != null) {
        count[0]++;
      }
    }
    long deadline = System.nanoTime() + PATIENCE;
    boolean dropped = false;
    for (int i = 0; i < suspects.size(); i++) {
      List<Submissions.Submission> submissions = settled.get(i);
      // The newest are the ones in the queue.
      for (Submissions.Submission submission :
          submissions.subList(
              0,
              Math.max(
                  0, submissions.size() - requireNonNull(inQueue.get(suspects.get(i).task))[0]))) {
        while (!isGone(submission)
            && pool.mayHaveTaskInHand()
            && pause(patiently ? deadline : System.nanoTime())) {
          // It may be the one that is in hand.
        }
        if (!patiently && pool.mayHaveTaskInHand()) {
          return dropped;
        }
        dropped |= drop(submission);
      }
    }
    return dropped;
  }

  private boolean drop(Submissions.Submission submission) {
    synchronized (submission.owner) {
      boolean there = !submission.gone;
      if (there) {
        remove(submission);
      }
      return there;
    }
  }

  /** The caller holds the monitor of the submission's owner. */
  private void remove(Submissions.Submission submission) {
    if (submission.queued) {
      queued.decrementAndGet();
    }
    submission.owner.remove(submission);
    if (submission.owner.retired) {
      byTask.remove(submission.owner);
    }
  }

  private static List<Submissions.Submission> settledOf(Submissions submissions) {
    List<Submissions.Submission> settled = new ArrayList<>();
    synchronized (submissions) {
      for (Submissions.Submission submission = submissions.first;
          submission != null;
          submission = submission.next) {
        if (submission.queued) {
          settled.add(submission);
        }
      }
    }
    return settled;
  }

  private static boolean isGone(Submissions.Submission submission) {
    synchronized (submission.owner) {
      return submission.gone;
    }
  }

  private static int queuedOf(Submissions submissions) {
    synchronized (submissions) {
      return submissions.queued;
    }
  }

  private static int count(Object[] tasks, Object wanted) {
    int count = 0;
    for (Object task : tasks) {
      count += task == wanted ? 1 : 0;
    }
    return count;
  }

  /** Lets another thread take its step. Returns false once the deadline has passed. */
  @SuppressWarnings("ThreadPriorityCheck") // parking would take a permit that is not ours
  private static boolean pause(long deadline) {
    Thread.yield();
    return System.nanoTime() - deadline < 0;
  }
}
