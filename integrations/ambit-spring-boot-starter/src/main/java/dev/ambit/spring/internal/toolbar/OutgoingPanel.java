package dev.ambit.spring.internal.toolbar;

import dev.ambit.toolbar.Events;
import dev.ambit.toolbar.Panel;
import dev.ambit.toolbar.Recording;
import dev.ambit.toolbar.Stats;
import dev.ambit.toolbar.internal.CallSites;
import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.StrayNotes;
import dev.ambit.toolbar.internal.recording.Stray;
import dev.ambit.toolbar.internal.recording.Strays;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The calls and messages that a request sent to other services. */
public final class OutgoingPanel implements Panel {
  public static final String TITLE = "HTTP";

  public record Call(
      String request,
      String outcome,
      boolean failed,
      long at,
      long took,
      String site,
      String thread,
      String baggage,
      String recording) {}

  private record Sent(String to, String baggage, long at, String site) {}

  @Override
  public String title() {
    return TITLE;
  }

  @Override
  public Stats stats(Recording recording) {
    Events<Call> calls = recording.events(Call.class);
    List<Call> kept = calls.list();
    Events<Sent> sent = recording.events(Sent.class);
    List<Stray> strays =
        recording.events(Stray.class).list().stream()
            .filter(stray -> stray.kind() == Stray.Kind.CALL)
            .toList();
    Stats stats =
        Stats.of(
            StrayNotes.after(
                Text.count(kept.size() + calls.dropped(), "call", "calls")
                    + (sent.list().isEmpty() ? "" : ", " + sent.list().size() + " sent"),
                strays));
    if (!strays.isEmpty()) {
      stats.warning("A call was made with no context. The Threads panel has its line.");
    }
    if (kept.isEmpty() && sent.list().isEmpty()) {
      stats.note(
          "No call has finished. Those of a RestClient, RestTemplate or WebClient are listed here, if it is a bean, is in a bean's field, or comes from one of Spring Boot's builders.");
    }
    if (kept.stream().anyMatch(Call::failed)) {
      stats.warning("A call failed.");
    }
    return stats
        .table(
            "Outgoing calls",
            List.of(
                "At",
                "Took",
                "Request",
                "Outcome",
                "Baggage",
                "Recording",
                "Called from",
                "Thread"),
            calls,
            call ->
                List.of(
                    Text.millis(call.at),
                    Text.millis(call.took),
                    call.request,
                    call.outcome,
                    call.baggage,
                    call.recording,
                    call.site,
                    call.thread))
        .table(
            "Messages and other calls",
            List.of("At", "To", "Baggage", "Called from"),
            sent,
            each -> List.of(Text.millis(each.at), each.to, each.baggage, each.site));
  }

  /** Notes a message, or a call by a client that is not observed. */
  public static void sent(String to, String baggage) {
    Strays.note(Stray.Kind.CALL, () -> Masks.url(Text.clip(to)));
    Toolbars.recordingFor(TITLE)
        .ifPresent(
            recording ->
                recording
                    .events(Sent.class)
                    .add(
                        () ->
                            new Sent(
                                Masks.url(Text.clip(to)),
                                shown(baggage),
                                recording.now(),
                                CallSites.here(1))));
  }

  public static String shown(String baggage) {
    return Arrays.stream(Text.clip(baggage).split(",", -1))
        .map(member -> Masks.pairs(member.strip()))
        .collect(Collectors.joining("\n"));
  }
}
