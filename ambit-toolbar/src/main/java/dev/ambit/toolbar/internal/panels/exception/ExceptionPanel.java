package dev.ambit.toolbar.internal.panels.exception;

import dev.ambit.Context;
import dev.ambit.toolbar.internal.FoldedStack;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.PostMortem;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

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
    List<PostMortem.Failure> ofTasks = recording.postMortem().tasksFailures();
    PanelView view =
        PanelView.of(
            failure != null ? failure.type() : ofTasks.isEmpty() ? "none" : ofTasks.get(0).type());
    if (failure == null) {
      view.note("No exception left this request.");
    } else {
      addRestoration(add(view, "", failure), recording, failure.context().get());
    }
    ofTasks.forEach(each -> add(view, "A task on " + each.thread() + " ended with ", each));
    return view;
  }

  @Override
  public Map<String, Object> summary(RecordingData recording) {
    return Map.of("failedTasks", recording.postMortem().tasksFailures().size());
  }

  private static PanelView add(PanelView view, String lead, PostMortem.Failure failure) {
    view.error(
            lead
                + failure.stacks().get(0).headline()
                + (failure.site().isEmpty() ? "" : "\nat " + failure.site()))
        .section(
            Map.of(
                "type",
                "stack",
                "title",
                "Stack",
                "causes",
                failure.stacks().stream().map(FoldedStack::asMap).toList()));
    List<String> columns = List.of("Variable", "Value", "Bound at");
    return switch (failure.seen()) {
      case WHERE_THROWN ->
          view.table("Variables where it was thrown", columns, failure.variables());
      case WHERE_CAUGHT ->
          view.table("Variables where it reached the filters", columns, failure.variables());
      case WHERE_RECEIVED ->
          view.table(
              "Variables where it arrived from another thread", columns, failure.variables());
      case THROWN_WITHOUT_CONTEXT ->
          view.note("It was thrown where there was no context, so no variable was bound there.");
    };
  }

  private static PanelView addRestoration(
      PanelView view, RecordingData recording, @Nullable Context context) {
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
            "To run code in the request's context, from a debugger or a test",
            "recorder.restore(\"" + recording.id() + "\", () -> ...)");
  }
}
