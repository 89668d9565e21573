package dev.ambit.benchmarks.agent;

import com.alibaba.ttl.TransmittableThreadLocal;
import dev.ambit.testing.Jvm;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** A way to carry context, and how a JVM is started for it. */
public enum Contender {
  WRAPPERS("Ambit, wrappers"),
  AGENT("Ambit, agent"),
  TRANSMITTABLE("TransmittableThreadLocal agent"),
  OPENTELEMETRY("OpenTelemetry agent");

  final String title;

  Contender(String title) {
    this.title = title;
  }

  /** Returns the JVM's options. OpenTelemetry's exporters are off. */
  public List<String> options() {
    Path classes = Jvm.locationOf(Contender.class);
    return switch (this) {
      case WRAPPERS -> List.of();
      case AGENT -> List.of("-javaagent:" + ambitAgent());
      case TRANSMITTABLE -> List.of("-javaagent:" + Jvm.locationOf(TransmittableThreadLocal.class));
      case OPENTELEMETRY ->
          List.of(
              "-javaagent:" + classes.resolveSibling("opentelemetry-javaagent.jar"),
              "-Dotel.traces.exporter=none",
              "-Dotel.metrics.exporter=none",
              "-Dotel.logs.exporter=none",
              "-Dotel.javaagent.logging=none");
    };
  }

  private static String ambitAgent() {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getProperty("java.class.path"))
        .filter(entry -> entry.matches(".*ambit-agent[^/\\\\]*\\.jar"))
        .findFirst()
        .orElseThrow();
  }
}
