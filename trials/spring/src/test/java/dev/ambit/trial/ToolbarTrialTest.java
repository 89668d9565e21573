package dev.ambit.trial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Jvm;
import java.io.File;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The toolbar on each web stack. Each application checks its own recordings, in a JVM that has only
 * its stack.
 */
@Tag("slow")
class ToolbarTrialTest {
  static void run(Class<?> application, String without) {
    String classPath =
        SpringTrialTest.CLASS_PATH.stream()
            .filter(
                entry ->
                    !new File(entry)
                        .getName()
                        .matches(".*(kafka|activemq|jms|websocket|" + without + ").*"))
            .collect(Collectors.joining(File.pathSeparator));
    Jvm.Exit exit =
        Jvm.run(
            List.of(
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                classPath,
                application.getName()));
    assertThat(exit.code()).as(exit.output()).isZero();
    assertThat(
            exit.output()
                .lines()
                .filter(
                    line ->
                        line.matches(".*(ERROR|WARN).* dev\\.ambit +:.*")
                            && !line.contains("refused")))
        .isEmpty();
  }

  /** Without Actuator there is no registry of observations. */
  @Test
  void onMvcWithoutActuator() {
    run(
        dev.ambit.trial.toolbar.OnMvc.class,
        "actuator|spring-boot-micrometer|spring-boot-health|tracing");
  }

  @Test
  void onWebFluxWithoutTheServletApi() {
    run(dev.ambit.trial.toolbar.OnWebFlux.class, "tomcat|servlet|webmvc|jetty");
  }
}
