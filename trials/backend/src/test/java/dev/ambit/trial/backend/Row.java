package dev.ambit.trial.backend;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;

/** One way of handing work over, and how it went for A, B and nobody. */
final class Row {
  static final List<String> CALLERS = List.of("a", "b", Seen.NOBODY);
  private static final List<Row> ALL = new CopyOnWriteArrayList<>();

  /** What the work should see. */
  enum Kind {
    /** All that its caller had. */
    CARRIED,
    /** Its caller's listed values, in a unit of work of its own. */
    LISTED,
    /** Nothing, in a unit of work of its own. */
    ALONE,
    /** It fails, and the log line should have what it had set. */
    FAILING
  }

  interface Start {
    /** Starts work that gives its ticket to {@link #arrived}. */
    void handOver(String ticket) throws Exception;
  }

  final String name;
  final Kind kind;
  final Start start;
  final int number;
  private final Set<String> waiting = ConcurrentHashMap.newKeySet();
  private final List<String> lost = new CopyOnWriteArrayList<>();
  private final List<String> wrong = new CopyOnWriteArrayList<>();

  private Row(String name, Kind kind, Start start) {
    this.name = name;
    this.kind = kind;
    this.start = start;
    number = ALL.size();
    waiting.addAll(CALLERS);
  }

  static synchronized Row add(String name, Kind kind, Start start) {
    Row row = new Row(name, kind, start);
    ALL.add(row);
    return row;
  }

  static List<Row> all() {
    return ALL;
  }

  static Row of(String ticket) {
    return ALL.get(Integer.parseInt(ticket.split("-", 2)[0]));
  }

  static String callerOf(String ticket) {
    return ticket.split("-", 2)[1];
  }

  String ticketOf(String caller) {
    return number + "-" + caller;
  }

  /** The work of every row. One that is a unit of work leaves its thread dirty. */
  static String arrived(String ticket) {
    Row row = of(ticket);
    String caller = callerOf(ticket);
    if (row.kind == Kind.FAILING) {
      Seen.become("failed " + caller);
      throw new Planned(ticket);
    }
    if (row.kind == Kind.CARRIED) {
      // A request that does not wait for this has then ended, and its beans need a hold.
      LockSupport.parkNanos(100_000_000);
    }
    row.check(caller);
    row.done(caller);
    return ticket;
  }

  void check(String caller) {
    Seen.now()
        .forEach(
            (fact, seen) ->
                expect(
                    caller,
                    fact,
                    kind == Kind.CARRIED || (kind == Kind.LISTED && Seen.LISTED.contains(fact))
                        ? caller
                        : Seen.NOBODY,
                    seen));
    if (kind != Kind.CARRIED) {
      Seen.become("the last");
    }
  }

  void expect(String caller, String fact, String wanted, String seen) {
    if (!seen.equals(wanted)) {
      (seen.equals(Seen.NOBODY) || seen.equals(Seen.ABSENT) ? lost : wrong)
          .add(caller + " saw " + seen + " as the " + fact);
    }
  }

  void lose(String why) {
    lost.add(why);
  }

  void done(String caller) {
    waiting.remove(caller);
  }

  boolean isDone() {
    return waiting.isEmpty();
  }

  void print() {
    String result =
        !isDone() ? "unfinished" : !wrong.isEmpty() ? "wrong" : lost.isEmpty() ? "right" : "lost";
    System.out.println(
        "ROW|"
            + name
            + "|"
            + result
            + "|"
            + waiting
            + (wrong.isEmpty() ? lost : wrong).stream().limit(4).toList());
  }

  /** The exception of a row that fails. */
  static final class Planned extends RuntimeException {
    private static final long serialVersionUID = 1;

    Planned(String ticket) {
      super(ticket, null, true, false);
    }
  }
}
