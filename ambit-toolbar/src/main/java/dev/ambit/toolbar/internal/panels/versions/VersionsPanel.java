package dev.ambit.toolbar.internal.panels.versions;

import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The JVM, and the versioned jars that the application can see. */
public final class VersionsPanel implements ToolbarPanel {
  private static final Pattern JAR =
      Pattern.compile("/([\\w.-]+?)-(\\d[\\w.+-]*)\\.jar!/META-INF/MANIFEST.MF$");

  private final ClassLoader loader =
      Objects.requireNonNullElse(
          Thread.currentThread().getContextClassLoader(), VersionsPanel.class.getClassLoader());

  @Override
  public String title() {
    return "Versions";
  }

  @Override
  public PanelView view(RecordingData recording) {
    List<List<String>> jars =
        loader
            .resources("META-INF/MANIFEST.MF")
            .map(url -> JAR.matcher(url.toString()))
            .filter(Matcher::find)
            .map(match -> List.of(match.group(1), match.group(2)))
            .distinct()
            .sorted(Comparator.comparing(row -> row.get(0)))
            .toList();
    return PanelView.of("Java " + Runtime.version().feature())
        .table(
            "Platform",
            List.of("Part", "Version"),
            List.of(
                List.of("Java", System.getProperty("java.vendor") + " " + Runtime.version()),
                List.of(
                    "System", System.getProperty("os.name") + " " + System.getProperty("os.arch"))))
        .table("Libraries", List.of("Library", "Version"), jars);
  }
}
