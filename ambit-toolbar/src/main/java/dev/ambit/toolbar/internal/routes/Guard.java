package dev.ambit.toolbar.internal.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ambit.internal.Log;
import java.net.URLEncoder;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Stands before every route. A loopback peer may be a local proxy, so the token is always needed.
 */
public final class Guard {
  private enum Refusal {
    PEER(
        403,
        "The toolbar answers only peers on loopback. To reach it in a container, set %s.",
        "allowRemotePeers(true)",
        "ambit.toolbar.allow-remote-peers=true"),
    HOST(
        403,
        "The toolbar does not answer to this Host. Use localhost, or add the name with %s.",
        "allowHosts(...)",
        "ambit.toolbar.allowed-hosts"),
    TOKEN(
        401,
        "The toolbar needs its token. Open the link that it logged, or send Authorization: Bearer TOKEN.",
        "",
        "");

    final int status;
    final String withBuilder;
    final String withProperties;

    Refusal(int status, String remedy, String method, String property) {
      this.status = status;
      withBuilder = remedy.replace("%s", method);
      withProperties = remedy.replace("%s", property);
    }
  }

  private static final Pattern LOOPBACK =
      Pattern.compile("(::ffff:)?127(\\.\\d+){3}|\\[?(::|(0+:){7})0*1(%\\w+)?]?");

  private final String token;
  private final String cookieValue;
  private final Set<String> hosts;
  private final boolean remotePeers;
  private final AtomicBoolean linkLogged = new AtomicBoolean();
  private final Set<Refusal> logged = ConcurrentHashMap.newKeySet();
  private volatile boolean namesProperties;

  public Guard(@Nullable String given, Set<String> hosts, boolean remotePeers) {
    if (given != null && given.isBlank()) {
      throw new IllegalArgumentException(
          "The toolbar's token is blank. Give it a secret, or unset AMBIT_TOOLBAR_TOKEN for a random one.");
    }
    byte[] random = new byte[24];
    new SecureRandom().nextBytes(random);
    this.token = given == null ? HexFormat.of().formatHex(random) : given.strip();
    this.cookieValue = HexFormat.of().formatHex(token.getBytes(UTF_8));
    this.hosts = hosts;
    this.remotePeers = remotePeers;
  }

  /** Has its refusals name Spring Boot's properties, and not the builder's methods. */
  public void nameProperties() {
    namesProperties = true;
  }

  public boolean hasLoggedLink() {
    return linkLogged.get();
  }

  /** Logs the link once. The address must not come from a Host header, which anyone can send. */
  public void logLink(String address) {
    if (!linkLogged.getAndSet(true)) {
      Log.info(
          "The debug toolbar is on. Open "
              + address.replaceFirst("/$", "")
              + Routes.PATH
              + "/?token="
              + URLEncoder.encode(token, UTF_8));
    }
  }

  /** Returns the answer to a request that may not go on, or null. */
  @Nullable RouteResponse intercept(RouteRequest request) {
    if (!remotePeers && !LOOPBACK.matcher(request.peer()).matches()) {
      return refuse(Refusal.PEER);
    }
    if (!hosts.contains(request.host().replaceFirst(":\\d*$", "").toLowerCase(Locale.ROOT))) {
      return refuse(Refusal.HOST);
    }
    // Browsers share cookies between ports, so each application has a name of its own.
    String cookieName = "ambit_toolbar_" + request.port();
    if (request.method().equals("GET") && same(request.parameter("token"), token)) {
      String root = request.publicPath() + Routes.PATH;
      return RouteResponse.empty(303)
          .with("Location", root + "/")
          .with(
              "Set-Cookie",
              "%s=%s; Path=%s; HttpOnly; SameSite=Strict%s"
                  .formatted(cookieName, cookieValue, root, request.isSecure() ? "; Secure" : ""));
    }
    String authorization = Objects.toString(request.header("Authorization"), "");
    boolean bearer =
        authorization.regionMatches(true, 0, "Bearer ", 0, 7)
            && same(authorization.substring(7).strip(), token);
    boolean cookie = request.cookies(cookieName).stream().anyMatch(sent -> same(sent, cookieValue));
    return bearer || cookie ? null : refuse(Refusal.TOKEN);
  }

  private static boolean same(@Nullable String given, String expected) {
    return given != null && MessageDigest.isEqual(given.getBytes(UTF_8), expected.getBytes(UTF_8));
  }

  private RouteResponse refuse(Refusal refusal) {
    String remedy = namesProperties ? refusal.withProperties : refusal.withBuilder;
    if (logged.add(refusal)) {
      Log.warn("A request to the toolbar was refused. " + remedy);
    }
    RouteResponse response = RouteResponse.of(refusal.status, "text/plain", remedy + "\n");
    return refusal == Refusal.TOKEN ? response.with("WWW-Authenticate", "Bearer") : response;
  }
}
