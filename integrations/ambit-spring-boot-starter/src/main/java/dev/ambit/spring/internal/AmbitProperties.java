package dev.ambit.spring.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.env.Environment;

/**
 * The {@code ambit.*} properties.
 *
 * @param enabled Whether Ambit is set up at all.
 * @param gracePeriod How long after shutdown begins Ambit still waits for requests, and for tasks
 *     that hold their scopes. Unless it is set, the wait is also no longer than
 *     spring.lifecycle.timeout-per-shutdown-phase.
 * @param reportAfter How long after a request has ended a thread that still carries it is logged.
 *     Unless it is set, that happens only with the toolbar, after 10 s.
 * @param packages Packages or classes in other jars that hold the application's own code, whose
 *     hand-offs carry context.
 * @param threadLocals Static ThreadLocal fields to carry, each as com.acme.Tenants#CURRENT. With
 *     :shared after it, tasks get no copy of a collection.
 * @param audit The agent's audit.
 * @param baggage An AllowedBaggage bean.
 * @param boundaries Which work is given a context and a request scope of its own.
 * @param bridges Which thread-local state travels.
 * @param reactor Reactor and coroutines.
 * @param requestScope Request-scoped beans.
 * @param sessions Sessions that Spring Session keeps.
 * @param taskExecutors Executors, schedulers and their futures.
 * @param toolbar The debug toolbar.
 */
@ConfigurationProperties("ambit")
public record AmbitProperties(
    @DefaultValue("true") boolean enabled,
    @DefaultValue("30s") Duration gracePeriod,
    @Nullable Duration reportAfter,
    @DefaultValue List<String> packages,
    @DefaultValue List<String> threadLocals,
    @DefaultValue Audit audit,
    @DefaultValue Baggage baggage,
    @DefaultValue Boundaries boundaries,
    @DefaultValue Bridges bridges,
    @DefaultValue Reactor reactor,
    @DefaultValue RequestScope requestScope,
    @DefaultValue Sessions sessions,
    @DefaultValue TaskExecutors taskExecutors,
    @DefaultValue Toolbar toolbar) {

  /**
   * Reads them. They are no bean, since Spring's own binding would fail on a value for a whole
   * group, such as an environment variable named AMBIT.
   */
  public static AmbitProperties of(Environment environment) {
    Set<ConfigurationPropertyName> groups =
        Stream.concat(
                Stream.of("ambit"),
                Arrays.stream(AmbitProperties.class.getRecordComponents())
                    .filter(part -> part.getType().isRecord())
                    .map(part -> "ambit." + part.getName()))
            .map(name -> ConfigurationPropertyName.adapt(name, '.'))
            .collect(Collectors.toSet());
    List<ConfigurationPropertySource> sources = new ArrayList<>();
    ConfigurationPropertySources.get(environment)
        .forEach(source -> sources.add(source.filter(name -> !groups.contains(name))));
    return new Binder(sources, new PropertySourcesPlaceholdersResolver(environment))
        .bindOrCreate("ambit", AmbitProperties.class);
  }

  /**
   * Which work is given a context and a request scope of its own.
   *
   * @param scheduled Whether each run of a scheduled method, a periodic task, a poller or a
   *     scheduler's job is.
   * @param listeners Whether each message from a broker is.
   * @param websockets Whether each WebSocket or STOMP message is.
   */
  public record Boundaries(
      @DefaultValue("true") boolean scheduled,
      @DefaultValue("true") boolean listeners,
      @DefaultValue("true") boolean websockets) {}

  /**
   * Which thread-local state travels.
   *
   * @param mdc Whether SLF4J's MDC does.
   * @param locale Whether the locale and time zone do.
   * @param security Whether Spring Security's login does.
   * @param micrometer Whether the trace does, and all of Micrometer's registered accessors.
   * @param request Whether tasks find a copy of the request in RequestContextHolder.
   * @param excludedAccessors Keys or class names of Micrometer's accessors that do not travel.
   */
  public record Bridges(
      @DefaultValue("true") boolean mdc,
      @DefaultValue("true") boolean locale,
      @DefaultValue("true") boolean security,
      @DefaultValue("true") boolean micrometer,
      @DefaultValue("true") boolean request,
      @DefaultValue List<String> excludedAccessors) {}

  /**
   * Reactor and coroutines.
   *
   * @param enabled Whether pipelines, WebFlux requests and suspending controllers carry context.
   *     This turns on Reactor's automatic context propagation for the whole JVM.
   */
  public record Reactor(@DefaultValue("true") boolean enabled) {}

  /**
   * The agent's audit.
   *
   * @param failTests Whether a Spring test fails if the audit finds a fault while it runs.
   */
  public record Audit(@DefaultValue("false") boolean failTests) {}

  /**
   * Executors, schedulers and their futures.
   *
   * @param enabled Whether they carry context.
   * @param detached Names of the executor beans whose tasks get nothing of the submitting request.
   * @param excluded Names of the executor beans that Ambit leaves exactly as they are.
   * @param strictFutures Whether a plain CompletableFuture's waiting stage never gets the context
   *     of the task or call that it follows. Set it if requests share futures.
   */
  public record TaskExecutors(
      @DefaultValue("true") boolean enabled,
      @DefaultValue List<String> detached,
      @DefaultValue List<String> excluded,
      @DefaultValue("false") boolean strictFutures) {}

  /**
   * Request-scoped beans.
   *
   * @param enabled Whether request-scoped beans are kept in Ambit's scopes, where they are made
   *     once across threads and stay open for async work.
   */
  public record RequestScope(@DefaultValue("true") boolean enabled) {}

  /**
   * Sessions that Spring Session keeps.
   *
   * @param checkEvery How often the store is asked whether the sessions that have components here
   *     still exist.
   */
  public record Sessions(@DefaultValue("5s") Duration checkEvery) {}

  /**
   * An AllowedBaggage bean.
   *
   * @param enabled Whether its variables are read from requests and messages, and written on calls
   *     and messages.
   */
  public record Baggage(@DefaultValue("true") boolean enabled) {}

  /**
   * The debug toolbar.
   *
   * @param enabled Whether requests are recorded and the toolbar is served. Leave it off in
   *     production.
   * @param token The token that every toolbar route needs. Random for each JVM unless set.
   * @param allowedHosts Host names that are allowed besides localhost, 127.0.0.1 and [::1].
   * @param allowRemotePeers Whether peers that are not on loopback are allowed, as in a container.
   * @param exclude Servlet patterns of requests that are not recorded.
   * @param historySize How many requests are kept.
   * @param bodies Whether the start of each request and response body is recorded.
   * @param sqlParameters Whether SQL parameters are recorded. Only well-known shapes are masked.
   * @param packages The packages whose lines are shown as call sites. By default, the
   *     application's.
   * @param disabledPanels Titles of the panels that are switched off.
   * @param editor Where call sites link to: idea, vscode, or a link with {path} and {line} in it.
   * @param mask More names whose values are masked.
   * @param unmask Names whose values are shown, though they look secret.
   */
  public record Toolbar(
      @DefaultValue("false") boolean enabled,
      @Nullable String token,
      @DefaultValue List<String> allowedHosts,
      @DefaultValue("false") boolean allowRemotePeers,
      @DefaultValue({"/actuator/*", "/webjars/*", "*.css", "*.js", "*.ico", "*.png", "*.svg"})
          List<String> exclude,
      @DefaultValue("50") int historySize,
      @DefaultValue("false") boolean bodies,
      @DefaultValue("false") boolean sqlParameters,
      @DefaultValue List<String> packages,
      @DefaultValue List<String> disabledPanels,
      @DefaultValue("idea") String editor,
      @DefaultValue List<String> mask,
      @DefaultValue List<String> unmask) {}
}
