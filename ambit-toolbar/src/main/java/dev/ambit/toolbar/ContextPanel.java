package dev.ambit.toolbar;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.toolbar.internal.Sites;
import dev.ambit.toolbar.internal.Text;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Each variable, its value, and the line that bound it. */
final class ContextPanel implements Panel {
  private static final String INHERITED = "before the request";

  private record Bound(
      int identity, String name, String value, String site, String thread, long at) {}

  @Override
  public String title() {
    return "Context";
  }

  @Override
  public void requestStarted(Recording recording) {
    Context.capture()
        .asMap()
        .forEach(
            (variable, value) -> {
              if (isShown(variable)) {
                recording
                    .events(Bound.class)
                    .add(
                        () ->
                            new Bound(
                                identity(variable, value),
                                variable.name(),
                                Text.valueOf(variable, value),
                                INHERITED,
                                "",
                                -1));
              }
            });
  }

  @Override
  public Stats stats(Recording recording) {
    Events<Bound> bindings = recording.events(Bound.class);
    return Stats.of(
            Text.count(
                bindings.list().stream().map(Bound::name).distinct().count(),
                "variable",
                "variables"))
        .table(
            "Bindings",
            List.of("Variable", "Value", "Bound at", "Thread", "At"),
            bindings,
            bound ->
                List.of(
                    bound.name,
                    bound.value,
                    bound.site,
                    bound.thread,
                    bound.at < 0 ? "" : Text.millis(bound.at)));
  }

  /** Ambit's own bookkeeping is left out. */
  static boolean isShown(ContextVar<?> variable) {
    return !variable.name().startsWith("ambit.");
  }

  static void bound(Recording recording, ContextVar<?> variable, @Nullable Object value) {
    recording
        .events(Bound.class)
        .add(
            () ->
                new Bound(
                    identity(variable, value),
                    variable.name(),
                    Text.valueOf(variable, value),
                    Sites.here(1),
                    Timeline.threadName(),
                    recording.now()));
  }

  /**
   * Returns a row for each variable of {@code context}: its name, its value and where it was bound.
   */
  static List<List<String>> variables(Recording recording, Context context) {
    Map<Integer, String> sites = new HashMap<>();
    recording.events(Bound.class).list().forEach(bound -> sites.put(bound.identity, bound.site));
    return context.asMap().entrySet().stream()
        .filter(entry -> isShown(entry.getKey()))
        .sorted(Comparator.comparing(entry -> entry.getKey().name()))
        .limit(Events.LIMIT)
        .map(
            entry ->
                List.of(
                    entry.getKey().name(),
                    Text.valueOf(entry.getKey(), entry.getValue()),
                    sites.getOrDefault(identity(entry.getKey(), entry.getValue()), "")))
        .toList();
  }

  /** Matches a binding to its event without keeping the value. */
  private static int identity(ContextVar<?> variable, @Nullable Object value) {
    return 31 * System.identityHashCode(variable) + System.identityHashCode(value);
  }
}
