package dev.ambit.toolbar.internal.panels.sql;

import static java.util.Objects.requireNonNull;

import dev.ambit.toolbar.internal.CallSites;
import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Stray;
import dev.ambit.toolbar.internal.recording.Strays;
import dev.ambit.toolbar.internal.recording.Timeline;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import net.ttddyy.dsproxy.ExecutionInfo;
import net.ttddyy.dsproxy.QueryInfo;
import net.ttddyy.dsproxy.listener.MethodExecutionContext;
import net.ttddyy.dsproxy.listener.QueryExecutionListener;
import net.ttddyy.dsproxy.support.ProxyDataSourceBuilder;
import org.jspecify.annotations.Nullable;

/** Adds each query and transaction to the recording of the work that runs it. */
public final class QueryListener implements QueryExecutionListener {
  private static final String BEGAN = QueryListener.class.getName();
  private static final Pattern TABLE =
      Pattern.compile("(?i)\\b(?:from|into|update)\\s++([\\w.\"`]++)");
  private static final Pattern VERB = Pattern.compile("\\w++");

  private final Map<String, ConnectionState> connections = new ConcurrentHashMap<>();

  private QueryListener() {}

  public static DataSource watch(DataSource dataSource) {
    if (!SqlPanel.anyWatched) {
      SqlPanel.anyWatched = true;
      warmUp();
    }
    QueryListener listener = new QueryListener();
    return ProxyDataSourceBuilder.create(dataSource)
        .listener(listener)
        .afterMethod(listener::afterMethod)
        .proxyResultSet(
            (rows, connection, settings) -> {
              ConnectionState state = listener.connections.get(connection.getConnectionId());
              return new RowCounter(rows, state == null ? null : state.latest);
            })
        .build();
  }

  @Override
  public void beforeQuery(ExecutionInfo execution, List<QueryInfo> queries) {
    RecordingData recording = RecordingData.current().orElse(null);
    SqlPanel.Settings settings =
        recording == null ? null : recording.attached(SqlPanel.Settings.class);
    ConnectionState connection =
        connections.computeIfAbsent(execution.getConnectionId(), id -> new ConnectionState());
    connection.latest = null;
    if (recording == null || settings == null) {
      Strays.note(Stray.Kind.QUERY, () -> Masks.sql(Text.clip(sqlOf(queries))));
      return;
    }
    recording
        .events(Query.class)
        .add(
            () -> {
              List<@Nullable Object> parameters = parametersOf(queries);
              String sql = sqlOf(queries);
              String site = CallSites.here(2).intern();
              Transaction transaction =
                  commitsAtOnce(execution) ? null : connection.transactionOf(recording);
              Query query =
                  new Query(
                      Masks.sql(Text.clip(sql)).intern(),
                      settings.parameters() && !parameters.isEmpty()
                          ? Text.valueOf(parameters)
                          : "",
                      31 * sql.hashCode() + Arrays.deepHashCode(parameters.toArray()),
                      recording.now(),
                      site,
                      Timeline.threadName(),
                      recording.timeline().task(),
                      transaction);
              connection.ran(query);
              return query;
            });
    execution.addCustomValue(BEGAN, recording.now());
  }

  @Override
  public void afterQuery(ExecutionInfo execution, List<QueryInfo> queries) {
    RecordingData recording = RecordingData.current().orElse(null);
    Long began = execution.getCustomValue(BEGAN, Long.class);
    if (recording == null || began == null) {
      return;
    }
    long took = recording.now() - began;
    recording.timeline().spend(SqlPanel.ACTIVITY, took);
    ConnectionState connection = connections.get(execution.getConnectionId());
    Query query = connection == null ? null : connection.latest;
    if (connection == null || query == null) {
      return;
    }
    query.took = took;
    recording
        .timeline()
        .place("sql", connection.labelOf(query.sql, QueryListener::labelOf), query.thread, began);
    Throwable failure = execution.getThrowable();
    if (failure == null) {
      rowsChanged(execution).ifPresent(query.rows::set);
    } else {
      // A driver's message may quote the parameters.
      boolean mayQuote = requireNonNull(recording.attached(SqlPanel.Settings.class)).parameters();
      query.error = "Failed: " + (mayQuote ? Text.headline(failure) : failure.getClass().getName());
    }
  }

  private void afterMethod(MethodExecutionContext call) {
    if (call.getTarget() instanceof Connection && call.getConnectionInfo() != null) {
      String id = call.getConnectionInfo().getConnectionId();
      String method = call.getMethod().getName();
      ConnectionState connection =
          method.equals("close")
              ? connections.remove(id)
              : method.equals("setSavepoint")
                  ? connections.computeIfAbsent(id, first -> new ConnectionState())
                  : connections.get(id);
      if (connection != null) {
        connection.called(
            method,
            Objects.requireNonNullElse(call.getMethodArgs(), new Object[0]),
            call.getResult(),
            call.getThrown() != null);
      }
    }
  }

  private static String sqlOf(List<QueryInfo> queries) {
    return queries.size() == 1
        ? queries.get(0).getQuery()
        : queries.stream().map(QueryInfo::getQuery).collect(Collectors.joining(";\n"));
  }

  private static List<@Nullable Object> parametersOf(List<QueryInfo> queries) {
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
    return parameters;
  }

  private static boolean commitsAtOnce(ExecutionInfo execution) {
    try {
      return execution.getStatement().getConnection().getAutoCommit();
    } catch (SQLException closed) {
      return true;
    }
  }

  private static OptionalLong rowsChanged(ExecutionInfo execution) {
    Object result = execution.getResult();
    try {
      long count =
          result instanceof Number number
              ? number.longValue()
              : result instanceof int[] batch
                  ? Arrays.stream(batch).asLongStream().reduce(0, QueryListener::plusKnown)
                  : result instanceof long[] batch
                      ? Arrays.stream(batch).reduce(0, QueryListener::plusKnown)
                      : Boolean.FALSE.equals(result)
                          ? execution.getStatement().getUpdateCount()
                          : -1;
      return count < 0 ? OptionalLong.empty() : OptionalLong.of(count);
    } catch (SQLException unknown) {
      return OptionalLong.empty();
    }
  }

  private static long plusKnown(long one, long other) {
    return one < 0 || other < 0 ? -1 : one + other;
  }

  /** Such as "select owners". */
  private static String labelOf(String sql) {
    Matcher verb = VERB.matcher(sql);
    Matcher table = TABLE.matcher(sql);
    return ((verb.find() ? verb.group() : "") + (table.find() ? " " + table.group(1) : ""))
        .intern();
  }

  /** Has the proxy classes made now, so that the first request is not charged for that. */
  private static void warmUp() {
    try (Connection connection = watch(inert(DataSource.class)).getConnection();
        PreparedStatement statement = connection.prepareStatement("")) {
      statement.executeQuery().close();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private static <T> T inert(Class<T> type) {
    return type.cast(
        Proxy.newProxyInstance(
            QueryListener.class.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) -> {
              Class<?> result = method.getReturnType();
              return result.isInterface()
                  ? inert(result)
                  : result == int.class
                      ? (Object) 0
                      : result == boolean.class ? (Object) true : null;
            }));
  }
}
