package dev.ambit.toolbar.internal.panels.exception;

import dev.ambit.Context;
import dev.ambit.toolbar.internal.FoldedStack;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.PostMortem;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.List;
import java.util.Map;

/** The exception that a request failed with, and its variables as they were there. */
public final class ExceptionPanel implements ToolbarPanel {
  private static final String SCOPE = "ambit.scope.";

  @Override
  public String title() {
    return "Exception";
  }

  @Override
  public PanelView view(RecordingData recording) {
    PostMortem.Failure failure = recording.postMortem().failure();
    if (failure == null) {
      return PanelView.of("none").note("No exception left this request.");
    }
    Context context = failure.context().get();
    PanelView view =
        PanelView.of(failure.type())
            .error(
                failure.stacks().get(0).headline()
                    + (failure.site().isEmpty() ? "" : "\nat " + failure.site()))
            .section(
                Map.of(
                    "type",
                    "stack",
                    "title",
                    "Stack",
                    "causes",
                    failure.stacks().stream().map(FoldedStack::asMap).toList()))
            .table(
                "Variables where it was thrown",
                List.of("Variable", "Value", "Bound at"),
                failure.variables());
    if (context == null) {
      return view.note(
          "Its context was let go, because memory ran short, so it cannot be restored.");
    }
    List<List<String>> scopes =
        context.asMap().entrySet().stream()
            .filter(entry -> entry.getKey().name().startsWith(SCOPE))
            .map(
                entry ->
                    List.of(
                        entry.getKey().name().substring(SCOPE.length()),
                        String.valueOf(entry.getValue())))
            .toList();
    return view.table("Its scopes, as they are now", List.of("Scope", "State"), scopes)
        .code(
            "To run code in that context, from a debugger or a test",
            "recorder.restore(\"" + recording.id() + "\", () -> ...)");
  }
}
