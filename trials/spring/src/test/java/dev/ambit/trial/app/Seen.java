package dev.ambit.trial.app;

import dev.ambit.ContextVar;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.Tracer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.slf4j.MDC;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Everything that should follow a request's work, each as the name of whose it is. */
final class Seen {
  static final ContextVar<String> TENANT = ContextVar.named("tenant");
  static final ThreadLocal<String> HOLDER = new ThreadLocal<>();
  static final String NOBODY = "nobody";

  private Seen() {}

  /** A caller's trace id is its letter, repeated. */
  static String traceOf(String caller) {
    return caller.repeat(32);
  }

  static Map<String, String> now(Tracer tracer, Basket basket) {
    Map<String, String> facts = new TreeMap<>();
    Authentication login = SecurityContextHolder.getContext().getAuthentication();
    Span span = tracer.currentSpan();
    String trace = span == null ? "" : span.context().traceId();
    facts.put("variable", TENANT.orElse(null));
    facts.put("MDC", MDC.get("caller"));
    facts.put("thread-local", HOLDER.get());
    facts.put(
        "login",
        login == null || login instanceof AnonymousAuthenticationToken ? null : login.getName());
    facts.put("trace", trace.matches("(.)\\1{31}") ? trace.substring(0, 1) : null);
    facts.put("bean", orNull(basket::owner));
    facts.put(
        "header",
        orNull(
            () ->
                ((ServletRequestAttributes) RequestContextHolder.currentRequestAttributes())
                    .getRequest()
                    .getHeader("X-Caller")));
    facts.replaceAll((fact, owner) -> Objects.requireNonNullElse(owner, NOBODY));
    return facts;
  }

  static String orNull(Supplier<String> read) {
    try {
      return read.get();
    } catch (RuntimeException absent) {
      return null;
    }
  }

  /** Makes the calling thread this caller's, and cleans up nothing. */
  static void become(String caller) {
    TENANT.set(caller);
    HOLDER.set(caller);
    MDC.put("caller", caller);
    logIn(caller);
  }

  static void logIn(String caller) {
    SecurityContextHolder.setContext(
        new SecurityContextImpl(
            UsernamePasswordAuthenticationToken.authenticated(caller, "", List.of())));
  }
}
