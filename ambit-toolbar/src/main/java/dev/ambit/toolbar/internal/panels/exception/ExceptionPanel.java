package dev.ambit.toolbar.internal.panels.exception;

import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.PostMortem;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.List;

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
    List<List<String>> scopes =
        failure.context().asMap().entrySet().stream()
            .filter(entry -> entry.getKey().name().startsWith(SCOPE))
            .map(
                entry ->
                    List.of(
                        entry.getKey().name().substring(SCOPE.length()),
                        String.valueOf(entry.getValue())))
            .toList();
    return PanelView.of(failure.type())
        .error(failure.headline())
        .table(
            "Variables where it was thrown",
            List.of("Variable", "Value", "Bound at"),
            failure.variables())
        .table("Its scopes, as they are now", List.of("Scope", "State"), scopes)
        .code(
            "To run code in that context, from a debugger or a test",
            "recorder.restore(\"" + recording.id() + "\", () -> ...)")
        .code("Stack", failure.stack());
  }
}
