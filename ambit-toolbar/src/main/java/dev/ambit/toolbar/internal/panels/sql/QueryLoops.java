package dev.ambit.toolbar.internal.panels.sql;

import dev.ambit.toolbar.internal.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds the N+1s among a request's queries. Statements that take turns on a thread, come from one
 * line or run in the same several tasks are one loop.
 */
final class QueryLoops {
  private static final int SUSPICIOUS = 3;

  private static final Pattern LITERAL = Pattern.compile("'(?:[^']++|'')*+'|\\b\\d++\\b");

  private QueryLoops() {}

  /** A loop may write its values into the statement. */
  static String shapeOf(String sql) {
    return LITERAL.matcher(sql).replaceAll("?");
  }

  /**
   * @param repeats the runs of each statement from each line, in order
   */
  static List<String> describe(Collection<List<Query>> repeats) {
    List<List<List<Query>>> loops = new ArrayList<>();
    for (List<Query> runs : repeats) {
      if (runs.stream().map(query -> query.fingerprint).distinct().count() >= SUSPICIOUS) {
        loops.stream()
            .filter(loop -> loop.stream().anyMatch(other -> together(runs, other)))
            .findFirst()
            .ifPresentOrElse(
                loop -> loop.add(runs), () -> loops.add(new ArrayList<>(List.of(runs))));
      }
    }
    return loops.stream().map(QueryLoops::warningOf).toList();
  }

  private static boolean together(List<Query> one, List<Query> other) {
    Query first = one.get(0);
    List<Query> beside = other.stream().filter(query -> query.thread.equals(first.thread)).toList();
    Set<Long> tasks = tasksOf(one);
    return first.site.equals(other.get(0).site)
        || (tasks.size() > 1 && tasks.equals(tasksOf(other)))
        || (!beside.isEmpty()
            && beside.get(0).at <= first.at
            && first.at <= beside.get(beside.size() - 1).at);
  }

  private static Set<Long> tasksOf(List<Query> runs) {
    return runs.stream().map(query -> query.task).collect(Collectors.toSet());
  }

  private static String warningOf(List<List<Query>> loop) {
    List<Query> first = loop.get(0);
    StringBuilder text =
        new StringBuilder(
            "Likely N+1: this ran %d times with different parameters. Fetch the rows in one query.\n%s\n%s"
                .formatted(first.size(), Text.clip(first.get(0).sql, 600), first.get(0).site));
    for (List<Query> runs : loop.subList(1, loop.size())) {
      text.append(
          "\nThe same loop ran this %d times:\n%s"
              .formatted(runs.size(), Text.clip(runs.get(0).sql, 200)));
      if (!runs.get(0).site.equals(first.get(0).site)) {
        text.append('\n').append(runs.get(0).site);
      }
    }
    return text.toString();
  }
}
