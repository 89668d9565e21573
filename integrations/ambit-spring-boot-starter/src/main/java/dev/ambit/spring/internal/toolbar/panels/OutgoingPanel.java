package dev.ambit.spring.internal.toolbar.panels;

import dev.ambit.toolbar.Events;
import dev.ambit.toolbar.Panel;
import dev.ambit.toolbar.Recording;
import dev.ambit.toolbar.Stats;
import dev.ambit.toolbar.internal.Text;
import java.util.List;

/** The calls that a request made to other services. */
final class OutgoingPanel implements Panel {
  static final String TITLE = "HTTP";

  record Call(
      String request,
      String outcome,
      boolean failed,
      long at,
      long took,
      String site,
      String thread) {}

  @Override
  public String title() {
    return TITLE;
  }

  @Override
  public Stats stats(Recording recording) {
    Events<Call> calls = recording.events(Call.class);
    List<Call> kept = calls.list();
    Stats stats = Stats.of(Text.count(kept.size() + calls.dropped(), "call", "calls"));
    if (kept.isEmpty()) {
      stats.note(
          "No call has finished. Those of a RestClient, RestTemplate or WebClient are listed here, if it is a bean, is in a bean's field, or comes from one of Spring Boot's builders.");
    }
    if (kept.stream().anyMatch(Call::failed)) {
      stats.warning("A call failed.");
    }
    return stats.table(
        "Outgoing calls",
        List.of("At", "Took", "Request", "Outcome", "Called from", "Thread"),
        calls,
        call ->
            List.of(
                Text.millis(call.at),
                Text.millis(call.took),
                call.request,
                call.outcome,
                call.site,
                call.thread));
  }
}
