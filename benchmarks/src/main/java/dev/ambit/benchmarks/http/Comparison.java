package dev.ambit.benchmarks.http;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The throughput of one server as a share of another's, from runs of a second that alternate. */
final class Comparison {
  private final List<Double> shares = new ArrayList<>();
  private final List<Double> baselines = new ArrayList<>();

  void add(ServerProcess with, ServerProcess without, int warmUpSeconds, int rounds)
      throws IOException {
    with.load(warmUpSeconds);
    without.load(warmUpSeconds);
    add(with, without, "", rounds);
  }

  void add(ServerProcess with, ServerProcess without, String path, int rounds) throws IOException {
    for (int round = 0; round < rounds; round++) {
      double on = with.load(path, 1).perSecond();
      double off = without.load(path, 1).perSecond();
      shares.add(100 * on / off);
      baselines.add(off);
    }
  }

  /** Returns the median share, in percent. */
  double median() {
    return shares.stream().sorted().toList().get(shares.size() / 2);
  }

  void print(String what) {
    Collections.sort(shares);
    Collections.sort(baselines);
    int count = shares.size();
    System.out.printf(
        "Throughput with %s: %.1f%% (quartiles %.1f%% and %.1f%%) of %.0f requests a second%n",
        what,
        shares.get(count / 2),
        shares.get(count / 4),
        shares.get(3 * count / 4),
        baselines.get(count / 2));
  }
}
