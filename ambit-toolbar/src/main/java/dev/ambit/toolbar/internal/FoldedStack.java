package dev.ambit.toolbar.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * An exception's stack as the application's lines, with each run of library frames folded between
 * them.
 */
public record FoldedStack(String headline, List<Run> runs) {
  private static final int RUNS = 40;
  private static final int KEPT_OF_A_RUN = 6;

  /** One line of the application's, or the first few of {@code length} library frames. */
  public record Run(boolean own, int length, List<String> frames) {}

  /** Returns the root cause first. */
  public static List<FoldedStack> of(Throwable failure) {
    List<FoldedStack> stacks = new ArrayList<>();
    Text.causes(failure)
        .forEach(
            cause ->
                stacks.add(
                    0, new FoldedStack(Text.headline(cause), runsOf(cause.getStackTrace()))));
    return List.copyOf(stacks);
  }

  private static List<Run> runsOf(StackTraceElement[] frames) {
    List<Run> runs = new ArrayList<>();
    int start = 0;
    while (start < frames.length) {
      boolean own = runs.size() < RUNS && OwnCode.contains(frames[start].getClassName());
      int end = start + 1;
      while (!own
          && end < frames.length
          && (runs.size() >= RUNS || !OwnCode.contains(frames[end].getClassName()))) {
        end++;
      }
      runs.add(
          new Run(
              own,
              end - start,
              Arrays.stream(frames, start, end)
                  .limit(KEPT_OF_A_RUN)
                  .map(frame -> own ? CallSites.format(frame) : frame.toString().intern())
                  .toList()));
      start = end;
    }
    return List.copyOf(runs);
  }

  public Map<String, Object> asMap() {
    return Map.of(
        "headline",
        headline,
        "runs",
        runs.stream()
            .map(
                run ->
                    Map.<String, Object>of(
                        "own", run.own, "length", run.length, "frames", run.frames))
            .toList());
  }

  public String asText() {
    return headline
        + runs.stream()
            .map(
                run ->
                    "\n    at "
                        + run.frames.get(0)
                        + (run.length > 1
                            ? " and " + (run.length - 1) + " more library frames"
                            : ""))
            .collect(Collectors.joining());
  }
}
