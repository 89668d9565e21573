package dev.ambit.toolbar.internal.recording;

import java.time.Instant;
import java.util.List;

/**
 * Something that the application did on a thread that worked for no request.
 *
 * @param stack empty, except for a read
 */
public record Stray(Kind kind, String what, String site, String thread, Instant at, String stack) {
  public static final String REMEDY =
      "If a request handed that work over, its context was lost. Give the work to an executor that carries context (in Spring, an executor bean), wrap yours with ContextExecutors.wrap(...), or run with -javaagent:ambit-agent.jar.";

  /** What it did. */
  public enum Kind {
    READ("A read"),
    QUERY("A query"),
    CALL("A call"),
    LOG("A log line");

    public final String label;

    Kind(String label) {
      this.label = label;
    }
  }

  /** Returns the strays of one kind that came while a recording was in flight. */
  public static List<Stray> of(RecordingData recording, Kind kind) {
    return recording.events(Stray.class).list().stream().filter(each -> each.kind == kind).toList();
  }

  public String describe() {
    return kind == Kind.READ
        ? "Lost context at " + site + ": " + what
        : kind.label + " at " + site + " on " + thread + ", which had no context:\n" + what;
  }
}
