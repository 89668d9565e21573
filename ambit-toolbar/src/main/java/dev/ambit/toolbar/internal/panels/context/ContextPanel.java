package dev.ambit.toolbar.internal.panels.context;

import dev.ambit.ContextVar;
import dev.ambit.spi.internal.BindingSite;
import dev.ambit.spi.internal.Captures;
import dev.ambit.toolbar.internal.CallSites;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.BindingEvent;
import dev.ambit.toolbar.internal.recording.EventList;
import dev.ambit.toolbar.internal.recording.EventSource;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.ThreadState;
import dev.ambit.toolbar.internal.recording.Timeline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Each variable, its value, and the line that bound it; and bridged state. */
public final class ContextPanel implements ToolbarPanel {
  private static final String INHERITED = "before the request";

  private static final EventSource BINDINGS = EventSource.of(new BindingObserver());

  @Override
  public String title() {
    return "Context";
  }

  @Override
  public void started(RecordingData recording) {
    Captures.bindings()
        .asMap()
        .forEach(
            (variable, value) -> {
              if (BindingEvent.isShown(variable)) {
                recording
                    .events(BindingEvent.class)
                    .add(() -> BindingEvent.of(variable, value, INHERITED, "", -1));
              }
            });
  }

  @Override
  public void ended(RecordingData recording) {
    ThreadState.of(recording).noteBridges();
  }

  @Override
  public List<EventSource> sources() {
    return List.of(BINDINGS);
  }

  @Override
  public PanelView view(RecordingData recording) {
    EventList<BindingEvent> bindings = recording.events(BindingEvent.class);
    List<List<String>> bridged = ThreadState.of(recording).rows();
    long variables = bindings.list().stream().map(BindingEvent::name).distinct().count();
    PanelView view =
        PanelView.of(
            variables == 0 && !bridged.isEmpty()
                ? bridged.size() + " bridged"
                : Text.count(variables, "variable", "variables"));
    if (variables == 0) {
      view.note(
          "This request bound no variable. One that you make with ContextVar.named(...) is listed here, with the line that bound it."
              + (bridged.isEmpty() ? " So are the MDC and other bridged state." : ""));
    }
    return view.table(
            "Bindings",
            List.of("Variable", "Value", "Bound at", "Thread", "At"),
            bindings,
            bound ->
                List.of(
                    bound.name(),
                    bound.value(),
                    bound.site(),
                    bound.thread(),
                    bound.at() < 0 ? "" : Text.millis(bound.at())))
        .table("Bridged state", List.of("From", "Name", "Value"), bridged);
  }

  private static final class BindingObserver implements dev.ambit.spi.Observer {
    @Override
    public void bound(ContextVar<?> variable, @Nullable Object value) {
      if (BindingEvent.isShown(variable)) {
        RecordingData.add(
            BindingEvent.class,
            recording ->
                BindingEvent.of(variable, value, site(), Timeline.threadName(), recording.now()));
      }
    }

    private static String site() {
      return BindingSite.STACK.isBound()
          ? CallSites.innermost(BindingSite.STACK.get()).map(CallSites::format).orElse("")
          : CallSites.here(1);
    }
  }
}
