package dev.ambit.toolbar.internal.routes;

import dev.ambit.toolbar.internal.CallSites;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes a link that opens a call site in an editor, if its source is on this machine. */
public final class EditorLinks {
  private static final Map<String, String> EDITORS =
      Map.of("idea", "idea://open?file={path}&line={line}", "vscode", "vscode://file{path}:{line}");
  private static final Pattern SITE =
      Pattern.compile("(?<![\\w$.])[\\w$]++\\.[\\w$<>-]++\\([\\w$.-]++:(\\d++)\\)");
  private static final Pattern OUTPUT =
      Pattern.compile("[/\\\\](target|build|out|bin)([/\\\\].*)?$");

  private final String template;
  private final List<Path> roots;

  /**
   * @throws IllegalArgumentException if it is neither a known editor nor a link's template
   */
  public EditorLinks(String editor) {
    template = EDITORS.getOrDefault(editor, editor);
    if (!template.matches("(?i)(?!javascript:|data:|vbscript:)[a-z][a-z\\d+.-]*://.*\\{path}.*")) {
      throw new IllegalArgumentException(
          "The editor '"
              + editor
              + "' is not known. Use idea, vscode, or a link with {path} and {line} in it.");
    }
    roots =
        Stream.concat(
                Stream.of(""),
                Arrays.stream(
                        System.getProperty("java.class.path", "").split(File.pathSeparator, -1))
                    .map(entry -> new File(entry).getAbsolutePath())
                    .map(OUTPUT::matcher)
                    .filter(Matcher::find)
                    .map(match -> match.replaceFirst("")))
            .flatMap(
                project ->
                    Stream.of("main/java", "main/kotlin", "test/java", "test/kotlin")
                        .map(folder -> Path.of(project, "src", folder).toAbsolutePath()))
            .distinct()
            .filter(Files::isDirectory)
            .toList();
  }

  /** Returns a link for each call site in a text. */
  Map<String, String> in(String text) {
    Map<String, String> links = new TreeMap<>();
    SITE.matcher(text.replace("\\n", " "))
        .results()
        .forEach(
            site ->
                CallSites.fileOf(site.group())
                    .flatMap(this::find)
                    .ifPresent(
                        file ->
                            links.put(
                                site.group(),
                                template
                                    .replace("{line}", site.group(1))
                                    .replace(
                                        "{path}", file.toUri().getRawPath().replace("&", "%26")))));
    return links;
  }

  private Optional<Path> find(String file) {
    return roots.stream().map(root -> root.resolve(file)).filter(Files::isRegularFile).findFirst();
  }
}
