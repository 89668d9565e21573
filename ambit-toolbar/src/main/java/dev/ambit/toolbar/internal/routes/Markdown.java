package dev.ambit.toolbar.internal.routes;

import dev.ambit.toolbar.internal.panel.PanelView;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A recording as a bug report. All that was recorded stands in code blocks, where no text is
 * markup.
 */
public final class Markdown {
  private static final Pattern TICKS = Pattern.compile("`++");

  private Markdown() {}

  static String of(String name, Map<String, PanelView> views) {
    StringBuilder report = new StringBuilder("# Request\n\n").append(fenced(name));
    views.forEach(
        (title, view) -> {
          report
              .append("## ")
              .append(title.replaceAll("\\s", " ").replaceAll("\\p{Punct}", "\\\\$0"))
              .append("\n\n")
              .append(fenced(textOf(view)));
        });
    return report.toString();
  }

  /** Returns a panel as plain text. */
  public static String textOf(PanelView view) {
    return Stream.concat(
            Stream.of(view.summary()), maps(view.asMap().get("sections")).map(Markdown::sectionOf))
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("\n\n"));
  }

  private static String sectionOf(Map<?, ?> section) {
    return switch (String.valueOf(section.get("type"))) {
      case "note" -> String.valueOf(section.get("text"));
      case "code" -> section.get("title") + ":\n" + section.get("text");
      case "table" ->
          section.get("title")
              + ":\n"
              + Stream.concat(Stream.of(section.get("columns")), list(section.get("rows")))
                  .map(
                      row ->
                          list(row)
                              .map(cell -> cell.toString().replace("\n", "\n    "))
                              .collect(Collectors.joining(" | ")))
                  .collect(Collectors.joining("\n"));
      case "stack" ->
          maps(section.get("causes"))
              .map(
                  cause ->
                      cause.get("headline")
                          + maps(cause.get("runs"))
                              .flatMap(run -> list(run.get("frames")))
                              .map(frame -> "\n    at " + frame)
                              .collect(Collectors.joining()))
              .collect(Collectors.joining("\nWrapped in: "));
      case "flame" ->
          section.get("title")
              + ":"
              + maps(section.get("boxes"))
                  .map(
                      box ->
                          "\n"
                              + " ".repeat(numberOf(box, "depth"))
                              + numberOf(box, "ms")
                              + " ms "
                              + box.get("label"))
                  .collect(Collectors.joining());
      default -> "";
    };
  }

  private static int numberOf(Map<?, ?> map, String name) {
    return map.get(name) instanceof Number number ? Math.round(number.floatValue()) : 0;
  }

  private static Stream<Object> list(@Nullable Object list) {
    return list instanceof List<?> elements
        ? elements.stream().map(Object.class::cast)
        : Stream.empty();
  }

  private static Stream<Map<?, ?>> maps(@Nullable Object list) {
    return list(list).map(element -> (Map<?, ?>) element);
  }

  public static String fenced(String text) {
    String fence =
        "`"
            .repeat(
                Math.max(
                    3,
                    TICKS
                        .matcher(text)
                        .results()
                        .mapToInt(ticks -> ticks.group().length() + 1)
                        .max()
                        .orElse(0)));
    return fence + "text\n" + text + "\n" + fence + "\n\n";
  }
}
