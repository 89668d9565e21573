package dev.ambit.spring;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code ambit.*} properties.
 *
 * @param gracePeriod How long shutdown waits for requests, and for tasks that hold their scopes.
 * @param requestScope Request-scoped beans.
 * @param taskExecutors Task executor beans.
 * @param toolbar The debug toolbar.
 */
@ConfigurationProperties("ambit")
record AmbitProperties(
    @DefaultValue("30s") Duration gracePeriod,
    @DefaultValue RequestScope requestScope,
    @DefaultValue TaskExecutors taskExecutors,
    @DefaultValue Toolbar toolbar) {
  /**
   * Task executor beans.
   *
   * @param detached Names of the executor beans whose tasks get nothing of the submitting request.
   */
  record TaskExecutors(@DefaultValue List<String> detached) {}

  /**
   * Request-scoped beans.
   *
   * @param enabled Whether request-scoped beans are kept in Ambit's scopes, where they are made
   *     once across threads and stay open for async work.
   */
  record RequestScope(@DefaultValue("true") boolean enabled) {}

  /**
   * The debug toolbar.
   *
   * @param enabled Whether requests are recorded and the toolbar is served. Leave it off in
   *     production.
   * @param token The token that every toolbar route needs. Random unless set.
   * @param allowedHosts Host names that are allowed besides localhost, 127.0.0.1 and [::1].
   * @param allowRemotePeers Whether peers that are not on loopback are allowed, as in a container.
   * @param exclude Servlet patterns of requests that are not recorded.
   * @param historySize How many requests are kept.
   * @param bodies Whether the start of each request and response body is recorded.
   * @param sqlParameters Whether SQL parameters are recorded, unmasked.
   */
  record Toolbar(
      @DefaultValue("false") boolean enabled,
      @Nullable String token,
      @DefaultValue List<String> allowedHosts,
      @DefaultValue("false") boolean allowRemotePeers,
      @DefaultValue({"/actuator/*", "/webjars/*", "*.css", "*.js", "*.ico", "*.png", "*.svg"})
          List<String> exclude,
      @DefaultValue("50") int historySize,
      @DefaultValue("false") boolean bodies,
      @DefaultValue("false") boolean sqlParameters) {}
}
