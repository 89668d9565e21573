package dev.ambit.spring.internal.hosts.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;

/**
 * What is known of a request without its body, by the name of the method that gives it. Immutable.
 */
final class RequestFacts {
  private record Fact(String method, Function<HttpServletRequest, @Nullable Object> read) {}

  private static final List<Fact> FACTS =
      List.of(
          new Fact("getRequestURL", request -> request.getRequestURL().toString()),
          new Fact("getQueryString", HttpServletRequest::getQueryString),
          new Fact("getMethod", HttpServletRequest::getMethod),
          new Fact("getRequestURI", HttpServletRequest::getRequestURI),
          new Fact("getContextPath", HttpServletRequest::getContextPath),
          new Fact("getServletPath", HttpServletRequest::getServletPath),
          new Fact("getPathInfo", HttpServletRequest::getPathInfo),
          new Fact("getProtocol", HttpServletRequest::getProtocol),
          new Fact("getScheme", HttpServletRequest::getScheme),
          new Fact("isSecure", HttpServletRequest::isSecure),
          new Fact("getServerName", HttpServletRequest::getServerName),
          new Fact("getServerPort", HttpServletRequest::getServerPort),
          new Fact("getRemoteAddr", HttpServletRequest::getRemoteAddr),
          new Fact("getRemotePort", HttpServletRequest::getRemotePort),
          new Fact("getLocalAddr", HttpServletRequest::getLocalAddr),
          new Fact("getLocalPort", HttpServletRequest::getLocalPort),
          new Fact("getContentType", HttpServletRequest::getContentType),
          new Fact("getContentLength", HttpServletRequest::getContentLength),
          new Fact("getContentLengthLong", HttpServletRequest::getContentLengthLong),
          new Fact("getCharacterEncoding", HttpServletRequest::getCharacterEncoding),
          new Fact("getLocale", HttpServletRequest::getLocale),
          new Fact("getAuthType", HttpServletRequest::getAuthType),
          new Fact("getRemoteUser", HttpServletRequest::getRemoteUser),
          new Fact("getUserPrincipal", HttpServletRequest::getUserPrincipal),
          new Fact("getRequestedSessionId", HttpServletRequest::getRequestedSessionId),
          new Fact("getDispatcherType", HttpServletRequest::getDispatcherType),
          new Fact("getServletContext", HttpServletRequest::getServletContext),
          new Fact("getHttpServletMapping", HttpServletRequest::getHttpServletMapping),
          new Fact("getRequestId", HttpServletRequest::getRequestId),
          new Fact("getCookies", request -> copyOf(request.getCookies())),
          new Fact("getLocales", request -> Collections.list(request.getLocales())),
          new Fact("getHeaders", RequestFacts::headersOf));

  private static final Map<String, Integer> PLACES =
      IntStream.range(0, FACTS.size())
          .boxed()
          .collect(Collectors.toMap(i -> FACTS.get(i).method, i -> i));

  private record Header(String name, String value) {}

  // Few tasks read these, so they are kept in whatever form is quickest to make.
  private final @Nullable Object[] facts = new Object[FACTS.size()];

  RequestFacts(HttpServletRequest request) {
    for (int i = 0; i < facts.length; i++) {
      facts[i] = FACTS.get(i).read.apply(request);
    }
  }

  /** A forward changes what a wrapper answers. */
  boolean areStillThoseOf(HttpServletRequest request) {
    return request.getDispatcherType() == fact("getDispatcherType")
        && Objects.equals(request.getRequestURI(), fact("getRequestURI"))
        && Objects.equals(request.getQueryString(), fact("getQueryString"));
  }

  /**
   * @param argument the method's first, if it has any
   */
  @SuppressWarnings("JdkObsolete") // the servlet API returns a StringBuffer
  @Nullable Object answer(String method, @Nullable Object argument) {
    String name = String.valueOf(argument);
    return switch (method) {
      case "getHeader" -> first(name);
      case "getHeaders" -> Collections.enumeration(valuesOf(name));
      case "getHeaderNames" ->
          Collections.enumeration(headers().map(Header::name).distinct().toList());
      case "toString" -> "a copy of " + fact("getMethod") + " " + fact("getRequestURI");
      case "getDateHeader" -> {
        HttpHeaders parser = new HttpHeaders();
        Optional.ofNullable(first(name)).ifPresent(date -> parser.set(name, date));
        yield parser.getFirstDate(name);
      }
      case "getIntHeader" -> Integer.parseInt(Objects.requireNonNullElse(first(name), "-1"));
      case "getCookies" -> copyOf((Cookie[]) fact(method));
      case "getLocales" -> Collections.enumeration((List<?>) requireNonNull(fact(method)));
      // A name may cost a DNS look-up.
      case "getRemoteHost" -> fact("getRemoteAddr");
      case "getLocalName" -> fact("getLocalAddr");
      case "getRequestURL" -> new StringBuffer((String) requireNonNull(fact(method)));
      case "getParameter" ->
          Optional.ofNullable(parameters().get(name)).map(values -> values[0]).orElse(null);
      case "getParameterValues" -> parameters().get(name);
      case "getParameterNames" -> Collections.enumeration(parameters().keySet());
      case "getParameterMap" -> Collections.unmodifiableMap(parameters());
      default -> fact(method);
    };
  }

  private static List<Header> headersOf(HttpServletRequest request) {
    List<Header> headers = new ArrayList<>();
    for (Enumeration<String> names = request.getHeaderNames(); names.hasMoreElements(); ) {
      String name = names.nextElement();
      // A wrapper may list a name in two spellings.
      if (!has(headers, name)) {
        addValues(request, name, headers);
      }
    }
    return headers;
  }

  private static void addValues(HttpServletRequest request, String name, List<Header> headers) {
    try {
      for (Enumeration<String> values = request.getHeaders(name); values.hasMoreElements(); ) {
        headers.add(new Header(name, values.nextElement()));
      }
    } catch (RuntimeException refused) {
      // A firewall refuses a header only when it is read. The request has not read this one, and
      // its tasks must not lose all the others for it.
    }
  }

  private static Cookie @Nullable [] copyOf(Cookie @Nullable [] cookies) {
    return cookies == null || cookies.length == 0
        ? null
        : Arrays.stream(cookies).map(Cookie::clone).toArray(Cookie[]::new);
  }

  private Stream<Header> headers() {
    return ((List<?>) requireNonNull(fact("getHeaders"))).stream().map(Header.class::cast);
  }

  private static boolean has(List<Header> headers, String header) {
    for (int i = 0; i < headers.size(); i++) {
      if (headers.get(i).name.equalsIgnoreCase(header)) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Object fact(String method) {
    Integer place = PLACES.get(method);
    return place == null ? null : facts[place];
  }

  private List<String> valuesOf(String name) {
    return headers()
        .filter(header -> header.name.equalsIgnoreCase(name))
        .map(Header::value)
        .toList();
  }

  private @Nullable String first(String header) {
    return valuesOf(header).stream().findFirst().orElse(null);
  }

  /** From the query alone. Asking the container would make it read a form's body. */
  private Map<String, String[]> parameters() {
    Map<String, String[]> parameters = new LinkedHashMap<>();
    for (String pair : StringUtils.tokenizeToStringArray((String) fact("getQueryString"), "&")) {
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
