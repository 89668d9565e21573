package dev.ambit.benchmarks.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A server in a JVM of its own, which prints its loopback address when it is ready. */
final class ServerProcess implements AutoCloseable {
  private static final Pattern ADDRESS = Pattern.compile("open at (http://127\\.0\\.0\\.1:\\d+/)");

  final String address;
  private final Process process;

  ServerProcess(String mainClass, Map<String, String> environment, String... arguments)
      throws IOException {
    this(List.of(), mainClass, environment, arguments);
  }

  ServerProcess(
      List<String> options, String mainClass, Map<String, String> environment, String... arguments)
      throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                tool("java"),
                "-Xms256m",
                "-Xmx256m",
                "-XX:+AlwaysPreTouch",
                "-cp",
                System.getProperty("java.class.path"),
                mainClass));
    command.addAll(1, options);
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().putAll(environment);
    process = builder.start();
    List<String> printed = new ArrayList<>();
    address =
        process
            .inputReader()
            .lines()
            .peek(printed::add)
            .map(ADDRESS::matcher)
            .filter(Matcher::find)
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "The server did not start:\n" + String.join("\n", printed)))
            .group(1);
  }

  /** What one run of wrk did. */
  record Load(long requests, double perSecond) {}

  Load load(int seconds) throws IOException {
    return load("", seconds);
  }

  String get(String path) throws IOException {
    try (java.io.InputStream in = java.net.URI.create(address + path).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  Load load(String path, int seconds) throws IOException {
    String report =
        output("wrk", "-t1", "-c16", "-d" + seconds + "s", "--timeout", "30s", address + path);
    if (report.contains("Non-2xx") || report.contains("Socket errors")) {
      throw new IllegalStateException("Some requests failed:\n" + report);
    }
    return new Load(
        Long.parseLong(find(report, "(\\d+) requests in")),
        Double.parseDouble(find(report, "Requests/sec:\\s+([\\d.]+)")));
  }

  /** Returns the size of its live objects. */
  long heap() throws IOException {
    return Long.parseLong(
        find(
            output(tool("jcmd"), String.valueOf(process.pid()), "GC.class_histogram"),
            "Total\\s+\\d+\\s+(\\d+)"));
  }

  @Override
  public void close() {
    process.toHandle().destroy();
    process.onExit().join();
  }

  private static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  private static String output(String... command) throws IOException {
    return new String(
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .start()
            .getInputStream()
            .readAllBytes(),
        UTF_8);
  }

  private static String find(String text, String pattern) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("Unexpected output:\n" + text))
        .group(1);
  }
}
