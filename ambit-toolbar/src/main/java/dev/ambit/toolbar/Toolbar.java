package dev.ambit.toolbar;

import static java.util.Objects.requireNonNull;

import dev.ambit.servlet.AmbitListener;
import dev.ambit.toolbar.internal.http.Exclusions;
import dev.ambit.toolbar.internal.http.Selection;
import dev.ambit.toolbar.internal.http.ToolbarParts;
import dev.ambit.toolbar.internal.panels.request.RequestPanel;
import dev.ambit.toolbar.internal.routes.EditorLinks;
import dev.ambit.toolbar.internal.routes.Guard;
import dev.ambit.toolbar.internal.routes.Routes;
import dev.ambit.toolbar.internal.servlet.ToolbarFilter;
import jakarta.servlet.ServletContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The debug toolbar for a servlet application: a bar on its pages, and a history at {@code
 * /_ambit/}.
 *
 * <pre>{@code
 * Toolbar toolbar = Toolbar.builder().enabled(inDevelopment).build();
 * AmbitListener.install(servletContext, LIFESPAN);
 * toolbar.install(servletContext);
 * }</pre>
 *
 * <p>It is off unless enabled, and then does nothing at all. When on, all its routes need a token,
 * which is logged once as a link.
 */
public final class Toolbar {
  private record Parts(Recorder recorder, ToolbarParts shared) {}

  static {
    ToolbarParts.openWith(
        toolbar -> Optional.ofNullable(((Toolbar) toolbar).parts).map(Parts::shared));
  }

  /** Null if it is off. */
  private final @Nullable Parts parts;

  private Toolbar(@Nullable Parts parts) {
    this.parts = parts;
  }

  /** Begins a toolbar that is off. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Adds the toolbar to a web application, until that stops. Call it just after {@link
   * AmbitListener#install}, so that it sees all that the other filters do.
   */
  public void install(ServletContext servletContext) {
    if (parts != null) {
      new ToolbarFilter(parts.shared).install(servletContext);
    }
  }

  /**
   * Returns a data source whose queries are recorded, or {@code dataSource} itself if this is off.
   */
  public DataSource watch(DataSource dataSource) {
    return parts == null ? dataSource : parts.recorder.watch(dataSource);
  }

  /**
   * Logs the link now, for an application at {@code address} such as {@code http://localhost:8080}.
   * Otherwise it is logged at the first request, which is when a filter learns the port.
   */
  public void logLink(String address) {
    if (parts != null) {
      parts.shared.guard().logLink(address);
    }
  }

  /**
   * Returns the recorder, to read the history or {@linkplain Recorder#restore restore} a request.
   *
   * @throws IllegalStateException if the toolbar is off
   */
  public Recorder recorder() {
    if (parts == null) {
      throw new IllegalStateException(
          "The toolbar is off, so nothing is recorded. Build it with enabled(true).");
    }
    return parts.recorder;
  }

  /** A toolbar's settings. */
  public static final class Builder {
    private final Set<String> hosts = new TreeSet<>(Set.of("localhost", "127.0.0.1", "[::1]"));
    private final List<String> excluded = new ArrayList<>();
    private Recorder.Builder recorder = Recorder.builder();
    private @Nullable String token = System.getenv("AMBIT_TOOLBAR_TOKEN");
    private RequestSelector selector = (method, path, headers) -> true;
    private String editor = "idea";
    private boolean enabled;
    private boolean remotePeers;
    private boolean bodies;

    private Builder() {}

    /**
     * Turns it on. It shows a request's data to whoever has the token, so leave it off in
     * production.
     */
    public Builder enabled(boolean on) {
      enabled = on;
      return this;
    }

    /** Sets the token, in place of {@code AMBIT_TOOLBAR_TOKEN} or a random one. */
    public Builder token(String secret) {
      token = requireNonNull(secret, "secret");
      return this;
    }

    /** Allows more names in the Host header than localhost, 127.0.0.1 and [::1]. Give no port. */
    public Builder allowHosts(String... names) {
      for (String name : names) {
        if (!name.matches("[\\w.-]+|\\[[\\p{XDigit}:.]+]")) {
          throw new IllegalArgumentException(
              "'"
                  + name
                  + "' is not a host name. Give a name or an address, with no scheme, port or wildcard.");
        }
        hosts.add(name.toLowerCase(Locale.ROOT));
      }
      return this;
    }

    /** Allows peers that are not on loopback, as in a container. They still need the token. */
    public Builder allowRemotePeers(boolean allowed) {
      remotePeers = allowed;
      return this;
    }

    /**
     * Leaves requests alone by servlet pattern: {@code /health}, {@code /static/*} or {@code
     * *.css}.
     */
    public Builder exclude(String... patterns) {
      for (String pattern : patterns) {
        if (!pattern.matches("/[^*]*|(/[^*]*)?/\\*|\\*\\.[^*/]+")) {
          throw new IllegalArgumentException(
              "'" + pattern + "' is not a servlet pattern. Use /exact, /prefix/* or *.extension.");
        }
        excluded.add(pattern);
      }
      return this;
    }

    /** Records only the requests that {@code chosen} accepts, of those that are not excluded. */
    public Builder recordIf(RequestSelector chosen) {
      selector = requireNonNull(chosen, "chosen");
      return this;
    }

    /**
     * Sets where call sites link to: {@code idea}, {@code vscode}, or a link with <code>{path}
     * </code> and <code>{line}</code> in it.
     */
    public Builder editor(String nameOrLink) {
      editor = requireNonNull(nameOrLink, "nameOrLink");
      return this;
    }

    /** Sets whether the start of each body is recorded, as the application reads or writes it. */
    public Builder bodies(boolean recorded) {
      bodies = recorded;
      return this;
    }

    /** Sets the history's size, extra panels and whether SQL parameters are recorded. */
    public Builder recorder(Recorder.Builder settings) {
      recorder = requireNonNull(settings, "settings");
      return this;
    }

    /** Returns a toolbar for one web application. */
    public Toolbar build() {
      if (!enabled) {
        return new Toolbar(null);
      }

      Guard guard = new Guard(token, Set.copyOf(hosts), remotePeers);
      EditorLinks links = new EditorLinks(editor);
      RequestSelector chosen = selector;
      Selection selection =
          new Selection(
              new Exclusions(List.copyOf(excluded)),
              (request, path) -> chosen.records(request.method(), path, request::header));
      Recorder built = recorder.build(List.of(new RequestPanel()));
      Routes routes = new Routes(built.recordings, built.panels, guard, links);
      return new Toolbar(
          new Parts(built, new ToolbarParts(built.recordings, routes, guard, selection, bodies)));
    }
  }
}
