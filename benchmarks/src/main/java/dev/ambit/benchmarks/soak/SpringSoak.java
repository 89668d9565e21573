package dev.ambit.benchmarks.soak;

import static java.util.concurrent.TimeUnit.MINUTES;

import dev.ambit.benchmarks.agent.Contender;
import dev.ambit.testing.Jvm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs the soak through the starter: as it is, with the agent, and for a tenth as long with the
 * toolbar. Takes the units of work for each of the first two.
 */
public final class SpringSoak {
  private SpringSoak() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int units = args.length == 0 ? 1_000_000 : Integer.parseInt(args[0]);
    System.exit(
        run("the starter", List.of(), units)
            + run("the agent", Contender.AGENT.options(), units)
            + run("the toolbar", List.of("-Dambit.toolbar.enabled=true"), units / 10));
  }

  private static int run(String what, List<String> options, int units)
      throws IOException, InterruptedException {
    System.out.println("With " + what);
    List<String> arguments = new ArrayList<>(options);
    arguments.addAll(
        List.of(
            "-Xmx256m",
            "-XX:+ExitOnOutOfMemoryError",
            "-Dhttp.maxConnections=16",
            "-cp",
            System.getProperty("java.class.path"),
            SpringDriver.class.getName(),
            String.valueOf(units)));
    Process run = Jvm.command(arguments).inheritIO().start();
    int failures = run.waitFor(20, MINUTES) && run.exitValue() == 0 ? 0 : 1;
    run.destroyForcibly();
    return failures;
  }
}
