package dev.ambit.agent.audit;

import java.io.PrintStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Gives each finding once on standard error, and sums them up at exit. */
final class Findings {
  static final String PREFIX = "[ambit-audit] ";
  private static final int MOST = 1000;
  private static final String WHAT_TO_ADD =
      "Add ambit-spring-boot-starter; or, without Spring, ambit-servlet and AmbitListener.install(...), or ambit-core and AdmittedRequest.";
  private static final Map<String, Counted> GIVEN = new LinkedHashMap<>();
  private static final List<Consumer<String>> LISTENERS = new CopyOnWriteArrayList<>();
  private static final AtomicBoolean ADVISED = new AtomicBoolean();
  private static long dropped;

  private record Counted(String title, String readAt, AtomicLong times) {}

  private Findings() {}

  static synchronized void add(Finding finding) {
    String text = finding.text();
    Counted known = GIVEN.get(finding.key());
    if (known != null) {
      known.times.incrementAndGet();
    } else if (GIVEN.size() < MOST) {
      GIVEN.put(finding.key(), new Counted(finding.title(), finding.readAt(), new AtomicLong(1)));
      System.err.println(text);
    } else {
      dropped++;
    }
    Stream.of(finding.reader(), finding.source().unit())
        .filter(Objects::nonNull)
        .forEach(unit -> unit.add(text));
    if (finding.isCertain()) {
      LISTENERS.forEach(listener -> listener.accept(text));
    }
  }

  static Runnable listen(Consumer<String> listener) {
    Suspicion.settle(true); // what came before is not this listener's
    LISTENERS.add(listener);
    return () -> {
      Suspicion.settle(true);
      synchronized (Findings.class) {
        LISTENERS.remove(listener);
      }
    };
  }

  static void needsALibrary() {
    if (!ADVISED.getAndSet(true)) {
      System.err.println(
          PREFIX
              + "No leak can be found: without an Ambit library, the audit cannot tell where a request begins and ends. "
              + WHAT_TO_ADD);
    }
  }

  /**
   * @param out standard error as the JVM began with it. A test runner has closed its own by now
   */
  static void sumUp(PrintStream out) {
    Suspicion.settle(true);
    out.println(summary());
  }

  private static synchronized String summary() {
    StringBuilder text =
        new StringBuilder(PREFIX)
            .append("Summary: ")
            .append(GIVEN.size())
            .append(GIVEN.size() == 1 ? " finding" : " findings")
            .append(" in ")
            .append(AuditedUnit.count())
            .append(AuditedUnit.count() == 1 ? " unit of work." : " units of work.");
    if (AuditedUnit.count() == 0) {
      text.append(
              " Nothing was checked for leaks, since Ambit saw no request, message or job begin.")
          .append(" A MockMvc from MockMvcBuilders has no filters: use @AutoConfigureMockMvc.")
          .append(" If the application has no Ambit library: ")
          .append(WHAT_TO_ADD);
    }
    GIVEN
        .values()
        .forEach(
            each ->
                text.append("\n  ")
                    .append(each.times)
                    .append(" x ")
                    .append(each.title)
                    .append(", read at ")
                    .append(each.readAt));
    if (dropped > 0) {
      text.append("\n  ")
          .append(dropped)
          .append(" more were not given, since ")
          .append(MOST)
          .append(" is the most.");
    }
    return text.toString();
  }
}
