package dev.ambit.agent.audit;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A value that was leaked or lost. Its text never has the value.
 *
 * @param reader null if it is not known whom the work was for
 * @param work how the reader came to be on its thread, unless that is its unit's own
 * @param inContext whether the thread was in the reader's own context
 */
record Finding(
    boolean isLost,
    Write source,
    @Nullable AuditedUnit reader,
    @Nullable HandedWork work,
    String readAt,
    String thread,
    boolean inContext) {
  /** One is given for each of these. */
  String key() {
    return title() + source.line() + readAt;
  }

  String title() {
    return (isLost ? "lost " : "leaked ") + source.place().name;
  }

  /** Tells whether it is known to be a fault. */
  boolean isCertain() {
    return isLost || reader != null;
  }

  String text() {
    return Findings.PREFIX
        + title()
        + " "
        + what()
        + "\n  set at      "
        + source.line()
        + "\n  hand-off    "
        + handOff()
        + "\n  read at     "
        + readAt
        + (thread.isEmpty()
            ? ", on a thread with no name"
            : ", on the thread '" + thread.replaceAll("\\p{Cc}", "?") + "'")
        + "\n  remedy      "
        + remedy();
  }

  private String what() {
    if (isLost) {
      return "was not there for the work of "
          + Objects.toString(reader, "no unit")
          + ", though whoever handed that over had a value";
    }
    return reader == null
        ? "belongs to a request that has ended, "
            + source.unit()
            + ". Whom the reader works for is not known"
        : "was set by " + source.unit() + " and read by " + reader;
  }

  private String handOff() {
    String handed =
        work == null || work.way() == HandedWork.Way.UNKNOWN ? "" : work.way().text + work.line();
    String how =
        isLost
            ? ""
            : switch (source.how()) {
              case INHERITED -> "the thread inherited the value when it was made";
              case CARRIED -> "the thread was in the other unit's context";
              default ->
                  is(HandedWork.Way.STAGE)
                      ? "it ran on the other unit's thread"
                      : "the value was left on the thread";
            };
    return handed + (handed.isEmpty() || how.isEmpty() ? "" : "; ") + how;
  }

  private String remedy() {
    Watched place = source.place();
    boolean unlisted =
        !place.isSprings()
            && place.kind != Watched.Kind.VARIABLE
            && source.how() != Write.How.CARRIED;
    String listing =
        !unlisted
            ? ""
            : place.isStatic
                ? " List the field. Without Spring, call Bridges.register(Bridges.of(...)) with it; with the starter, set ambit.thread-locals="
                    + place.name
                : " Call Bridges.register(Bridges.of(...)) with it, or make it a ContextVar.";
    if (is(HandedWork.Way.QUEUE) || (!isLost && reader == null && source.how() != Write.How.SET)) {
      return "If this thread serves others, start it inside Context.empty().run(...), and queue each job as Context.capture().wrap(job)."
          + listing;
    }
    if (is(HandedWork.Way.STAGE) && !inContext) {
      return "Add the stage to ContextFutures.wrap(future), or run with the agent's option carry."
          + listing;
    }
    if (work != null && !inContext) {
      return (isLost ? "" : "Clear it in a finally block, and have Ambit carry it. ")
          + "Use an executor bean, wrap the executor with ContextExecutors.wrap(...) or the task with Context.capture().wrap(...), or run with the agent's option carry."
          + listing;
    }
    String bridge =
        unlisted
            ? listing
            : " Have Ambit carry it: the starter does, unless ambit.bridges switches that off"
                + (place.kind == Watched.Kind.MDC
                    ? "; without Spring, call Bridges.register(MdcBridge.instance())."
                    : ".");
    return isLost
        ? "Ambit carried this work's context, but not this." + bridge
        : (unlisted
                ? "If it is only a cache, add the option audit-exempt="
                    + place.name
                    + ". Otherwise clear"
                : "Clear")
            + " it in a finally block where it is set, or let Ambit do that."
            + bridge;
  }

  private boolean is(HandedWork.Way way) {
    return work != null && work.way() == way;
  }
}
