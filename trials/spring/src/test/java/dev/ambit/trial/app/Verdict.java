package dev.ambit.trial.app;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** How one row went: the worst of what its callers saw. */
final class Verdict {
  private final List<String> lost = new CopyOnWriteArrayList<>();
  private final List<String> wrong = new CopyOnWriteArrayList<>();

  void expect(String caller, String fact, String seen) {
    if (!seen.equals(caller)) {
      (seen.equals(Seen.NOBODY) ? lost : wrong).add(caller + " saw " + seen + "'s " + fact);
    }
  }

  void require(boolean held, String otherwise) {
    if (!held) {
      lost.add(otherwise);
    }
  }

  void print(String row) {
    String word =
        !wrong.isEmpty()
            ? "wrong"
            : lost.isEmpty()
                ? "right"
                : lost.stream().allMatch(fault -> fault.endsWith("nobody's bean"))
                    ? "no bean"
                    : "lost";
    System.out.println(
        "ROW|"
            + row
            + "|"
            + word
            + "|"
            + (wrong.isEmpty() ? lost : wrong).stream().limit(4).toList());
  }
}
