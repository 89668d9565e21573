package dev.ambit.benchmarks.soak;

import static java.util.concurrent.TimeUnit.MINUTES;

import dev.ambit.benchmarks.agent.Contender;
import dev.ambit.testing.Jvm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs the soak without the agent and with it, each under a 256 MB heap. Takes the number of
 * requests.
 */
public final class Soak {
  private Soak() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int failures = 0;
    for (Contender contender : List.of(Contender.WRAPPERS, Contender.AGENT)) {
      List<String> arguments = new ArrayList<>(contender.options());
      arguments.addAll(
          List.of(
              "-Xmx256m",
              "-XX:+ExitOnOutOfMemoryError",
              "-Dhttp.maxConnections=64",
              "-cp",
              System.getProperty("java.class.path"),
              Driver.class.getName(),
              args.length == 0 ? "1000000" : args[0],
              contender.name()));
      Process run = Jvm.command(arguments).inheritIO().start();
      failures += run.waitFor(20, MINUTES) && run.exitValue() == 0 ? 0 : 1;
      run.destroyForcibly();
    }
    System.exit(failures);
  }
}
