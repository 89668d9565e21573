package dev.ambit.toolbar.internal.recording;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.toolbar.internal.Text;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A variable being bound, as text.
 *
 * @param identity matches the binding to this event without keeping the value
 * @param at negative if the work began with it
 */
public record BindingEvent(
    int identity, String name, String value, String site, String thread, long at) {
  public static BindingEvent of(
      ContextVar<?> variable, @Nullable Object value, String site, String thread, long at) {
    return new BindingEvent(
        identityOf(variable, value),
        variable.name(),
        Text.valueOf(variable, value),
        site,
        thread,
        at);
  }

  /** Ambit's own bookkeeping is left out. */
  public static boolean isShown(ContextVar<?> variable) {
    return !variable.name().startsWith("ambit.");
  }

  /**
   * Returns a row for each variable of {@code context}: its name, its value and where it was bound.
   */
  static List<List<String>> rowsOf(RecordingData recording, Context context) {
    Map<Integer, String> sites = new HashMap<>();
    recording
        .events(BindingEvent.class)
        .list()
        .forEach(bound -> sites.put(bound.identity, bound.site));
    return context.asMap().entrySet().stream()
        .filter(entry -> isShown(entry.getKey()))
        .sorted(Comparator.comparing(entry -> entry.getKey().name()))
        .limit(EventList.LIMIT)
        .map(
            entry ->
                List.of(
                    entry.getKey().name(),
                    Text.valueOf(entry.getKey(), entry.getValue()),
                    sites.getOrDefault(identityOf(entry.getKey(), entry.getValue()), "")))
        .toList();
  }

  private static int identityOf(ContextVar<?> variable, @Nullable Object value) {
    return 31 * System.identityHashCode(variable) + System.identityHashCode(value);
  }
}
