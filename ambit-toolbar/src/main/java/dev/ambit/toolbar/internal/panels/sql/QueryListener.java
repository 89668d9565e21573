package dev.ambit.toolbar.internal.panels.sql;

import dev.ambit.toolbar.internal.CallSites;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Timeline;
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
public final class QueryListener implements QueryExecutionListener {
  private static final String BEGAN = QueryListener.class.getName();

  private QueryListener() {}

  public static DataSource watch(DataSource dataSource) {
    return ProxyDataSourceBuilder.create(dataSource).listener(new QueryListener()).build();
  }

  @Override
  public void beforeQuery(ExecutionInfo execution, List<QueryInfo> queries) {
    RecordingData.current()
        .ifPresent(recording -> execution.addCustomValue(BEGAN, recording.now()));
  }

  @Override
  public void afterQuery(ExecutionInfo execution, List<QueryInfo> queries) {
    RecordingData recording = RecordingData.current().orElse(null);
    SqlPanel.Settings settings =
        recording == null ? null : recording.attached(SqlPanel.Settings.class);
    if (recording == null || settings == null) {
      return;
    }
    long at = execution.getCustomValue(BEGAN, Long.class);
    long took = recording.now() - at;
    recording.timeline().spend(SqlPanel.ACTIVITY, took);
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
                          + (settings.parameters()
                              ? Text.headline(failure)
                              : failure.getClass().getName());
              return new SqlPanel.Query(
                  Text.clip(sql),
                  settings.parameters() && !parameters.isEmpty() ? Text.valueOf(parameters) : "",
                  Arrays.deepHashCode(parameters.toArray()),
                  at,
                  took,
                  CallSites.here(2),
                  Timeline.threadName(),
                  error);
            });
  }
}
