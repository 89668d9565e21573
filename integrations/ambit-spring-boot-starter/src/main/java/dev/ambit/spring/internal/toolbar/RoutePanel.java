package dev.ambit.spring.internal.toolbar;

import dev.ambit.toolbar.Panel;
import dev.ambit.toolbar.Recording;
import dev.ambit.toolbar.Stats;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.web.method.HandlerMethod;

/**
 * Which handler answered, and with which view. Of the model, the session and the flash it shows
 * only names.
 */
public final class RoutePanel implements Panel {
  private static final String TITLE = "Route";
  private static final String HANDLER = "Handler";

  private record Fact(String name, String value) {}

  @Override
  public String title() {
    return TITLE;
  }

  @Override
  public Stats stats(Recording recording) {
    List<Fact> facts = recording.events(Fact.class).list().stream().distinct().toList();
    return facts.stream()
        .filter(fact -> fact.name.equals(HANDLER))
        .findFirst()
        .map(
            handler ->
                Stats.of(
                    handler
                        .value
                        .substring(handler.value.lastIndexOf('#') + 1)
                        .replaceFirst("\\(.*", "")))
        .orElseGet(
            () ->
                Stats.of("none")
                    .note(
                        "No handler ran. A filter may have answered, or this is no HTTP request."))
        .table(
            "Route",
            List.of("Fact", "Value"),
            facts.stream().map(fact -> List.of(fact.name, fact.value)).toList());
  }

  /**
   * Notes the handler.
   *
   * @param prefix tells the facts of an error page from those of the request
   */
  public static void handled(String prefix, @Nullable Object pattern, Object handler) {
    if (pattern != null) {
      if (prefix.isEmpty()) {
        RecordingData.current().ifPresent(recording -> recording.matched(pattern.toString()));
      }
      note(prefix + "Route", pattern.toString());
    }
    note(
        prefix + HANDLER,
        handler instanceof HandlerMethod
            ? handler.toString()
            : handler.getClass().getName().replaceFirst("\\$\\$Lambda.*", ", a lambda"));
  }

  public static void names(String of, Collection<?> names) {
    if (!names.isEmpty()) {
      note(of, names.stream().map(String::valueOf).sorted().collect(Collectors.joining("\n")));
    }
  }

  public static void note(String name, String value) {
    Toolbars.recordingFor(TITLE)
        .ifPresent(
            recording -> recording.events(Fact.class).add(() -> new Fact(name, Text.clip(value))));
  }
}
