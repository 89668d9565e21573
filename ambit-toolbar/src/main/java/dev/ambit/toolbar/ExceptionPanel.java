package dev.ambit.toolbar;

import java.util.List;

/** The exception that a request failed with, and its variables as they were there. */
final class ExceptionPanel implements Panel {
  private static final String SCOPE = "ambit.scope.";

  @Override
  public String title() {
    return "Exception";
  }

  @Override
  public Stats stats(Recording recording) {
    PostMortem.Failure failure = recording.postMortem.failure();
    if (failure == null) {
      return Stats.of("none").note("No exception left this request.");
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
    return Stats.of(failure.type())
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
