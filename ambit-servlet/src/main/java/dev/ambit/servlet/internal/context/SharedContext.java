package dev.ambit.servlet.internal.context;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.internal.BridgedState;
import dev.ambit.internal.CaptureReason;
import dev.ambit.spi.internal.Captures;
import org.jspecify.annotations.Nullable;

/**
 * The one context of a request whose dispatches and callbacks come and go.
 *
 * <p>A strand would not do: an async task may run while the dispatch that started it has not
 * returned, and a filter's {@code runWith} has ended by the time the next dispatch needs its value.
 * So each piece of work is a {@link Turn} in a frame of its own, and what it binds is copied here:
 * when it hands work to the container, and when it ends.
 */
public final class SharedContext {
  /** The open turn that began last. */
  private @Nullable Turn latest;

  private volatile Context context;

  /** Whether work has been handed to the container, to run later on any thread. */
  private volatile boolean handedOver;

  public SharedContext(Context start) {
    context = start;
  }

  public Context context() {
    return context;
  }

  /** Enters {@code start} on the calling thread, until the turn is closed. */
  public Turn begin(Context start) {
    Turn turn = new Turn(start);
    synchronized (this) {
      turn.earlier = latest;
      latest = turn;
    }
    return turn;
  }

  /** Returns the calling thread's innermost turn, if it has one. */
  synchronized @Nullable Turn turn() {
    Turn turn = latest;
    while (turn != null && turn.thread != Thread.currentThread()) {
      turn = turn.earlier;
    }
    return turn;
  }

  private synchronized void remove(Turn ended) {
    if (latest == ended) {
      latest = ended.earlier;
    }
    for (Turn turn = latest; turn != null; turn = turn.earlier) {
      if (turn.earlier == ended) {
        turn.earlier = ended.earlier;
      }
    }
  }

  /** One dispatch or callback. */
  public final class Turn implements AutoCloseable {
    private final Thread thread = Thread.currentThread();
    private final Frame frame;
    private @Nullable Turn earlier;

    /** What frames unwind to. The loss of a variable that this lacks may be only a frame's end. */
    private Context floor;

    /** The turn's context when it last shared. */
    private Context shared;

    private Stage stage = Stage.BEFORE_SERVLET;
    private boolean handsOver;

    /** The bridged state as the servlet left it, while nothing is known to need that. */
    private @Nullable BridgedState draft;

    private Turn(Context start) {
      floor = start;
      shared = start;
      frame = start.enter();
    }

    /** Shares, for work that the caller is about to hand to the container. */
    public void handOver() {
      handedOver = true;
      handsOver = true;
      shareDraft();
      share(stage != Stage.AFTER_SERVLET);
    }

    /**
     * Shares at the turn's end. Filters have cleared their MDC and login by then, so bridged state
     * is kept as the servlet left it or handed it over.
     *
     * @param moreFollows whether an error page, a callback or a cleanup may run after this turn
     */
    public void finish(boolean moreFollows) {
      if (moreFollows) {
        shareDraft();
      }
      share(moreFollows && stage == Stage.BEFORE_SERVLET && !handsOver);
    }

    private void shareDraft() {
      if (draft != null) {
        Context bridged = Captures.withResolved(Context.empty(), draft);
        draft = null;
        synchronized (SharedContext.this) {
          context = Captures.withBridgedOf(context, bridged);
        }
      }
    }

    /** Copies what this turn has written since it last shared. */
    private void share(boolean bridgedToo) {
      Context now = Captures.bindings();
      if (!bridgedToo && Captures.shareBindings(now, shared)) {
        return;
      }
      Context bridged =
          bridgedToo
              ? Captures.withBridged(
                  Context.empty(), handedOver ? CaptureReason.HOP : CaptureReason.PAUSE)
              : null;
      synchronized (SharedContext.this) {
        context = Captures.withBridgedOf(merge(now), bridged == null ? context : bridged);
      }
      shared = now;
    }

    private Context merge(Context now) {
      if (Captures.shareBindings(now, shared)
          || (stage == Stage.AFTER_SERVLET && Captures.shareBindings(now, floor))) {
        return context;
      }
      if (stage == Stage.AFTER_SERVLET) {
        return addNew(now);
      }
      Context merged = context;
      for (ContextVar<?> variable : now.asMap().keySet()) {
        if (!Bindings.agree(now, shared, variable)) {
          merged = Bindings.copy(variable, now, merged);
        }
      }
      for (ContextVar<?> variable : floor.asMap().keySet()) {
        if (Bindings.binds(shared, variable) && !Bindings.binds(now, variable)) {
          merged = merged.without(variable);
        }
      }
      return merged;
    }

    /** On the way out through the filters, a changed value may only be one that was hidden. */
    private Context addNew(Context now) {
      Context merged = context;
      for (ContextVar<?> variable : now.asMap().keySet()) {
        if (!Bindings.binds(shared, variable) && !Bindings.binds(floor, variable)) {
          merged = Bindings.copy(variable, now, merged);
        }
      }
      return merged;
    }

    /** Shares what the filters have bound. Returns false if a servlet was reached before. */
    public boolean enterServlet() {
      if (stage != Stage.BEFORE_SERVLET) {
        return false;
      }
      share(false);
      floor = shared;
      stage = Stage.IN_SERVLET;
      return true;
    }

    /**
     * Shares what the servlet has set.
     *
     * @param moreFollows as for {@link #finish}, going by what is known so far
     */
    public void leaveServlet(boolean moreFollows) {
      boolean needed = moreFollows || handedOver;
      share(needed);
      draft = needed ? null : BridgedState.capture(CaptureReason.DRAFT);
      stage = Stage.AFTER_SERVLET;
    }

    @Override
    public void close() {
      remove(this);
      frame.close();
    }
  }

  private enum Stage {
    BEFORE_SERVLET,
    IN_SERVLET,
    AFTER_SERVLET
  }
}
