package dev.ambit.toolbar;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.overdue.internal.OverdueWork;
import dev.ambit.scope.internal.Restoration;
import dev.ambit.toolbar.internal.SecretNames;
import dev.ambit.toolbar.internal.panel.Panels;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.panels.audit.AuditPanel;
import dev.ambit.toolbar.internal.panels.components.ComponentsPanel;
import dev.ambit.toolbar.internal.panels.context.ContextPanel;
import dev.ambit.toolbar.internal.panels.exception.ExceptionPanel;
import dev.ambit.toolbar.internal.panels.logs.LogsPanel;
import dev.ambit.toolbar.internal.panels.sql.QueryListener;
import dev.ambit.toolbar.internal.panels.sql.SqlPanel;
import dev.ambit.toolbar.internal.panels.threads.ThreadsPanel;
import dev.ambit.toolbar.internal.panels.timer.TimerPanel;
import dev.ambit.toolbar.internal.panels.versions.VersionsPanel;
import dev.ambit.toolbar.internal.recording.Recordings;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Records requests or jobs, and keeps the latest.
 *
 * <pre>{@code
 * try (Recorder recorder = Recorder.builder().build()) {
 *   recorder.run("nightly import", this::importAll);
 *   System.out.println(recorder.history().get(0).stats());
 * }
 * }</pre>
 *
 * <p>While any recorder is open, it observes the engine and the logging libraries, and hops cost
 * more.
 */
public final class Recorder implements AutoCloseable {
  final Panels panels;
  final Recordings recordings;

  private Recorder(Builder builder, List<ToolbarPanel> forTransport) {
    panels =
        new Panels(
            Stream.of(
                    List.of(new TimerPanel()),
                    forTransport,
                    List.of(
                        new ContextPanel(),
                        new ComponentsPanel(),
                        new ThreadsPanel(),
                        new SqlPanel(builder.sqlParameters),
                        new LogsPanel(),
                        new ExceptionPanel()),
                    AuditPanel.ifOn(),
                    builder.panels,
                    List.of(new VersionsPanel()))
                .<ToolbarPanel>flatMap(List::stream)
                .toList(),
            builder.off);
    recordings = new Recordings(builder.historySize, panels, builder.packages, builder.secretNames);
  }

  /** Begins a recorder that keeps 50 requests. */
  public static Builder builder() {
    return new Builder();
  }

  /** Records a job, in a frame of its own. */
  public void run(String name, Runnable job) {
    call(
        name,
        () -> {
          job.run();
          return name;
        });
  }

  /** Like {@link #run}, for a job with a result or a checked exception. */
  public <R extends @Nullable Object, X extends Throwable> R call(String name, Operation<R, X> job)
      throws X {
    return recordings.recordJob(name, job);
  }

  /**
   * Returns a data source whose queries are recorded. It needs {@code net.ttddyy:datasource-proxy}.
   */
  public DataSource watch(DataSource dataSource) {
    try {
      return QueryListener.watch(requireNonNull(dataSource, "dataSource"));
    } catch (NoClassDefFoundError missing) {
      throw new IllegalStateException(
          "Recording SQL needs net.ttddyy:datasource-proxy. Add that dependency.", missing);
    }
  }

  /** Lists the recordings that are kept, in order of arrival. */
  public List<Recording> history() {
    return recordings.history().stream().map(Recording::of).toList();
  }

  /**
   * Returns a recording, and makes it the last to be evicted.
   *
   * @throws NoSuchElementException saying why there is none
   */
  public Recording get(String id) {
    return Recording.of(recordings.get(id));
  }

  /**
   * Returns the request or job that arrived last, leaving out messages and scheduled runs.
   *
   * @throws NoSuchElementException if there is none
   */
  public Recording latest() {
    return recordings.history().stream()
        .filter(each -> !each.isBackground())
        .reduce((earlier, later) -> later)
        .map(Recording::of)
        .orElseThrow(
            () ->
                new NoSuchElementException(
                    "Nothing has been recorded. Check that the request is not excluded, and that it passes the toolbar's filter."));
  }

  /** Forgets all recordings. */
  public void clear() {
    recordings.clear();
  }

  /**
   * Runs {@code body} on the calling thread, with variables and proxies as they were where a
   * request failed. Its writes are dropped and it is not recorded. Closed scopes stay closed. The
   * values are the original objects, so a change inside one that is shared is a real change.
   *
   * @throws NoSuchElementException if the request is no longer kept
   * @throws IllegalStateException if it did not fail, or its context was let go for want of memory
   */
  public <R extends @Nullable Object, X extends Throwable> R restore(
      String id, Operation<R, X> body) throws X {
    Context atFailure = recordings.get(id).contextAtFailure();
    OverdueWork.excuse(atFailure);
    return atFailure.with(Restoration.IN_PROGRESS, true).call(body);
  }

  /** Stops observing. The history can still be read. */
  @Override
  public void close() {
    recordings.close();
  }

  /** A recorder's settings. */
  public static final class Builder {
    private final List<ToolbarPanel> panels = new ArrayList<>();
    private final Set<String> off = new LinkedHashSet<>();
    private List<String> packages = List.of();
    private SecretNames secretNames = SecretNames.USUAL;
    private int historySize = 50;
    private boolean sqlParameters;

    private Builder() {}

    /** Sets how many requests are kept. */
    public Builder historySize(int size) {
      if (size < 1) {
        throw new IllegalArgumentException("The history size is " + size + ". Make it at least 1.");
      }
      historySize = size;
      return this;
    }

    /** Adds a panel after the built-in ones. */
    public Builder panel(Panel panel) {
      panels.add(new UserPanel(requireNonNull(panel, "panel")));
      return this;
    }

    /** Switches panels off, by title. They are not shown, and listen to nothing. */
    public Builder without(String... titles) {
      off.addAll(List.of(titles));
      return this;
    }

    /**
     * Sets the packages whose lines are shown as call sites. By default they are those of the
     * organisation whose class builds the recorder, such as {@code com.acme}, and any that is
     * loaded from a folder.
     */
    public Builder packages(String... names) {
      for (String name : names) {
        if (!name.matches("[\\w$]+(\\.[\\w$]+)*")) {
          throw new IllegalArgumentException(
              "'"
                  + name
                  + "' is not a package. Write it as com.acme.shop, which includes those below it.");
        }
      }
      packages = List.of(names);
      return this;
    }

    /**
     * Masks the values of more names. {@code "tax-id"} covers {@code taxId} and {@code
     * customer_tax_id}.
     */
    public Builder mask(String... names) {
      secretNames = secretNames.adding(List.of(names));
      return this;
    }

    /**
     * Shows the values of names that only look secret, such as {@code "sortKey"}. Each is a whole
     * name.
     */
    public Builder unmask(String... names) {
      secretNames = secretNames.exempting(List.of(names));
      return this;
    }

    /**
     * Sets whether SQL parameters are recorded. They have no names, so only well-known shapes are
     * masked.
     */
    public Builder sqlParameters(boolean recorded) {
      sqlParameters = recorded;
      return this;
    }

    /** Returns a recorder that is observing. */
    public Recorder build() {
      return build(List.of());
    }

    Recorder build(List<ToolbarPanel> forTransport) {
      return new Recorder(this, forTransport);
    }
  }
}
