package dev.ambit.checks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A {@code java} block from the manual, made into a program. Its declarations become members and
 * its statements the main method. Its {@code // prints} comments, in order, are the expected
 * output.
 */
record Example(String place, String code) {
  private static final Pattern BLOCK =
      Pattern.compile("^```java\n(.*?)^```", Pattern.MULTILINE | Pattern.DOTALL);
  private static final Pattern PRINTS = Pattern.compile("// prints (.*)");
  private static final Pattern MEMBER =
      Pattern.compile(
          "(?s)(//[^\n]*\n)*(static|public|final|abstract|class|interface|record|enum|@).*");

  static List<Example> in(Path page) throws IOException {
    String text = Files.readString(page).replace("\r\n", "\n");
    return BLOCK
        .matcher(text)
        .results()
        .map(
            block ->
                new Example(
                    page.getFileName()
                        + ":"
                        + (text.substring(0, block.start()).lines().count() + 1),
                    block.group(1)))
        .toList();
  }

  List<String> expectedOutput() {
    return PRINTS.matcher(code).results().map(comment -> comment.group(1)).toList();
  }

  String program(String name) throws IOException {
    Map<Boolean, String> parts =
        Pattern.compile("\n\n(?=\\S)")
            .splitAsStream(code)
            .collect(
                Collectors.partitioningBy(MEMBER.asMatchPredicate(), Collectors.joining("\n")));
    try (InputStream template = Example.class.getResourceAsStream("/example.txt")) {
      return new String(template.readAllBytes(), UTF_8)
          .formatted(name, parts.get(true), parts.get(false));
    }
  }
}
