package dev.ambit.spring.internal.bridges;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.util.LinkedCaseInsensitiveMap;
import org.springframework.util.StringUtils;

/**
 * What is known of a request without its body, by the name of the method that gives it. Immutable.
 */
final class RequestFacts {
  private final Map<String, @Nullable Object> facts = new HashMap<>(64);
  private final Map<String, List<String>> values = new LinkedCaseInsensitiveMap<>(Locale.ROOT);
  private final List<String> headerNames;
  private final List<Cookie> cookies;
  private final List<Locale> locales;
  private final @Nullable String query;

  RequestFacts(HttpServletRequest request) {
    headerNames = Collections.list(request.getHeaderNames());
    headerNames.forEach(name -> values.put(name, Collections.list(request.getHeaders(name))));
    cookies =
        Stream.ofNullable(request.getCookies())
            .flatMap(Arrays::stream)
            .map(cookie -> (Cookie) cookie.clone())
            .toList();
    locales = Collections.list(request.getLocales());
    query = request.getQueryString();
    String url = request.getRequestURL().toString();
    facts.put("toString", "a copy of " + request.getMethod() + " " + request.getRequestURI());
    facts.put("getRequestURL", url);
    facts.put("getQueryString", query);
    facts.put("getMethod", request.getMethod());
    facts.put("getRequestURI", request.getRequestURI());
    facts.put("getContextPath", request.getContextPath());
    facts.put("getServletPath", request.getServletPath());
    facts.put("getPathInfo", request.getPathInfo());
    facts.put("getProtocol", request.getProtocol());
    facts.put("getScheme", request.getScheme());
    facts.put("isSecure", request.isSecure());
    facts.put("getServerName", request.getServerName());
    facts.put("getServerPort", request.getServerPort());
    facts.put("getRemoteAddr", request.getRemoteAddr());
    facts.put("getRemoteHost", request.getRemoteAddr()); // its name may cost a DNS look-up
    facts.put("getRemotePort", request.getRemotePort());
    facts.put("getLocalAddr", request.getLocalAddr());
    facts.put("getLocalPort", request.getLocalPort());
    facts.put("getContentType", request.getContentType());
    facts.put("getContentLength", request.getContentLength());
    facts.put("getContentLengthLong", request.getContentLengthLong());
    facts.put("getCharacterEncoding", request.getCharacterEncoding());
    facts.put("getLocale", request.getLocale());
    facts.put("getAuthType", request.getAuthType());
    facts.put("getRemoteUser", request.getRemoteUser());
    facts.put("getUserPrincipal", request.getUserPrincipal());
    facts.put("getRequestedSessionId", request.getRequestedSessionId());
    facts.put("getDispatcherType", request.getDispatcherType());
    facts.put("getServletContext", request.getServletContext());
    facts.put("isAsyncStarted", false);
    facts.put("isAsyncSupported", false);
  }

  /**
   * @param argument the method's first, if it has any
   */
  @SuppressWarnings("JdkObsolete") // the servlet API returns a StringBuffer
  @Nullable Object answer(String method, @Nullable Object argument) {
    String name = String.valueOf(argument);
    return switch (method) {
      case "getHeader" -> first(name);
      case "getHeaders" -> Collections.enumeration(values.getOrDefault(name, List.of()));
      case "getHeaderNames" -> Collections.enumeration(headerNames);
      case "getDateHeader" -> {
        HttpHeaders parser = new HttpHeaders();
        Optional.ofNullable(first(name)).ifPresent(date -> parser.set(name, date));
        yield parser.getFirstDate(name);
      }
      case "getIntHeader" -> Integer.parseInt(Objects.requireNonNullElse(first(name), "-1"));
      case "getCookies" ->
          cookies.isEmpty() ? null : cookies.stream().map(Cookie::clone).toArray(Cookie[]::new);
      case "getLocales" -> Collections.enumeration(locales);
      case "getRequestURL" -> new StringBuffer((String) requireNonNull(facts.get(method)));
      case "getParameter" ->
          Optional.ofNullable(parameters().get(name)).map(values -> values[0]).orElse(null);
      case "getParameterValues" -> parameters().get(name);
      case "getParameterNames" -> Collections.enumeration(parameters().keySet());
      case "getParameterMap" -> Collections.unmodifiableMap(parameters());
      default -> {
        if (facts.containsKey(method)
            || (method.equals("getSession") && Boolean.FALSE.equals(argument))) {
          yield facts.get(method);
        }
        String refusal =
            "%s cannot be called on thread %s, which has only a read-only copy of the request: the server may have given the real one to another client. Call it before the work is handed over, or set ambit.bridges.request=false to give tasks no request."
                .formatted(method, Thread.currentThread().getName());
        // Spring reports an illegal state as "Scope 'session' is not active".
        throw method.equals("getSession")
            ? new IllegalStateException(refusal)
            : new UnsupportedOperationException(refusal);
      }
    };
  }

  private @Nullable String first(String header) {
    return values.getOrDefault(header, List.of()).stream().findFirst().orElse(null);
  }

  /** From the query alone. Asking the container would make it read a form's body. */
  private Map<String, String[]> parameters() {
    Map<String, String[]> parameters = new LinkedHashMap<>();
    for (String pair : StringUtils.tokenizeToStringArray(query, "&")) {
      String[] parts = pair.split("=", 2);
      try {
        String[] value = {parts.length == 1 ? "" : URLDecoder.decode(parts[1], UTF_8)};
        parameters.merge(
            URLDecoder.decode(parts[0], UTF_8), value, StringUtils::concatenateStringArrays);
      } catch (IllegalArgumentException malformed) {
        // Containers skip such a parameter too.
      }
    }
    return parameters;
  }
}
