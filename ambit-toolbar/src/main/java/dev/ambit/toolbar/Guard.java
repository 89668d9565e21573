package dev.ambit.toolbar;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ambit.internal.Log;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URLEncoder;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stands before every route. A loopback peer may be a local proxy, so the token is always needed.
 */
final class Guard {
  private enum Refusal {
    PEER(
        403,
        "The toolbar answers only peers on loopback. To reach it in a container, set allowRemotePeers(true)."),
    HOST(
        403,
        "The toolbar does not answer to this Host. Use localhost, or add the name with allowHosts(...)."),
    TOKEN(
        401,
        "The toolbar needs its token. Open the link that it logged, or send Authorization: Bearer TOKEN.");

    final int status;
    final String remedy;

    Refusal(int status, String remedy) {
      this.status = status;
      this.remedy = remedy;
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

  Guard(@Nullable String given, Set<String> hosts, boolean remotePeers) {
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

  void logLink(HttpServletRequest request) {
    if (!linkLogged.get()) {
      // Not from the Host header, which anyone can send.
      logLink(
          request.getScheme()
              + "://localhost:"
              + request.getLocalPort()
              + request.getServletContext().getContextPath());
    }
  }

  void logLink(String address) {
    if (!linkLogged.getAndSet(true)) {
      Log.info(
          "The debug toolbar is on. Open "
              + address.replaceFirst("/$", "")
              + Toolbar.PATH
              + "/?token="
              + URLEncoder.encode(token, UTF_8));
    }
  }

  /** Returns true if the request may go on. Otherwise it has been answered. */
  boolean admits(HttpServletRequest request, HttpServletResponse response) throws IOException {
    if (!remotePeers && !LOOPBACK.matcher(request.getRemoteAddr()).matches()) {
      return refuse(Refusal.PEER, response);
    }
    String host = Objects.requireNonNullElse(request.getHeader("Host"), request.getServerName());
    if (!hosts.contains(host.replaceFirst(":\\d*$", "").toLowerCase(Locale.ROOT))) {
      return refuse(Refusal.HOST, response);
    }
    // Browsers share cookies between ports, so each application has a name of its own.
    String cookieName = "ambit_toolbar_" + request.getServerPort();
    if (request.getMethod().equals("GET") && same(request.getParameter("token"), token)) {
      String root = request.getServletContext().getContextPath() + Toolbar.PATH;
      response.addHeader(
          "Set-Cookie",
          cookieName
              + "="
              + cookieValue
              + "; Path="
              + root
              + "; HttpOnly; SameSite=Strict"
              + (request.isSecure() ? "; Secure" : ""));
      response.setHeader("Location", root + "/");
      response.setStatus(HttpServletResponse.SC_SEE_OTHER);
      return false;
    }
    String authorization = Objects.toString(request.getHeader("Authorization"), "");
    boolean bearer =
        authorization.regionMatches(true, 0, "Bearer ", 0, 7)
            && same(authorization.substring(7).strip(), token);
    boolean cookie =
        Stream.ofNullable(request.getCookies())
            .flatMap(Arrays::stream)
            .anyMatch(
                sent -> sent.getName().equals(cookieName) && same(sent.getValue(), cookieValue));
    return bearer || cookie || refuse(Refusal.TOKEN, response);
  }

  private static boolean same(@Nullable String given, String expected) {
    return given != null && MessageDigest.isEqual(given.getBytes(UTF_8), expected.getBytes(UTF_8));
  }

  private boolean refuse(Refusal refusal, HttpServletResponse response) throws IOException {
    if (logged.add(refusal)) {
      Log.warn("A request to the toolbar was refused. " + refusal.remedy);
    }
    if (refusal == Refusal.TOKEN) {
      response.setHeader("WWW-Authenticate", "Bearer");
    }
    Routes.send(response, refusal.status, "text/plain", refusal.remedy + "\n");
    return false;
  }
}
