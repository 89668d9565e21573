package dev.ambit.toolbar;

import dev.ambit.toolbar.internal.Sites;
import dev.ambit.toolbar.internal.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import net.ttddyy.dsproxy.ExecutionInfo;
import net.ttddyy.dsproxy.QueryInfo;
import net.ttddyy.dsproxy.listener.QueryExecutionListener;
import net.ttddyy.dsproxy.support.ProxyDataSourceBuilder;
import org.jspecify.annotations.Nullable;

/** Adds each query to the recording of the work that runs it. */
final class Queries implements QueryExecutionListener {
  private static final String BEGAN = Queries.class.getName();

  private Queries() {}

  static DataSource watch(DataSource dataSource) {
    return ProxyDataSourceBuilder.create(dataSource).listener(new Queries()).build();
  }

  @Override
  public void beforeQuery(ExecutionInfo execution, List<QueryInfo> queries) {
    Recording.current().ifPresent(recording -> execution.addCustomValue(BEGAN, recording.now()));
  }

  @Override
  public void afterQuery(ExecutionInfo execution, List<QueryInfo> queries) {
    Recording recording = Recording.CURRENT.get();
    if (recording == null) {
      return;
    }
    long at = execution.getCustomValue(BEGAN, Long.class);
    long took = recording.now() - at;
    recording.sqlNanos.addAndGet(took);
    recording
        .events(SqlPanel.Query.class)
        .add(
            () -> {
              List<@Nullable Object> parameters = new ArrayList<>();
              for (QueryInfo query : queries) {
                query
                    .getParametersList()
                    .forEach(
                        batch ->
                            batch.forEach(
                                set ->
                                    parameters.add(
                                        set.getMethod().getName().equals("setNull")
                                                || set.getArgs().length < 2
                                            ? null
                                            : set.getArgs()[1])));
              }
              String sql =
                  queries.size() == 1
                      ? queries.get(0).getQuery()
                      : queries.stream()
                          .map(QueryInfo::getQuery)
                          .collect(Collectors.joining(";\n"));
              Throwable failure = execution.getThrowable();
              // A driver's message may quote the parameters.
              String error =
                  failure == null
                      ? ""
                      : "Failed: "
                          + (recording.recorder.sqlParameters
                              ? Text.headline(failure)
                              : failure.getClass().getName());
              return new SqlPanel.Query(
                  Text.clip(sql),
                  recording.recorder.sqlParameters && !parameters.isEmpty()
                      ? Text.valueOf(parameters)
                      : "",
                  Arrays.deepHashCode(parameters.toArray()),
                  at,
                  took,
                  Sites.here(2),
                  Timeline.threadName(),
                  error);
            });
  }
}
