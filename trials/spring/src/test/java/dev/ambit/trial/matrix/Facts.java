package dev.ambit.trial.matrix;

import dev.ambit.ContextVar;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.slf4j.MDC;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** What a task can see of a request, each as the name of whose it is. */
final class Facts {
  static final ContextVar<String> VARIABLE = ContextVar.named("tenant");
  static final ThreadLocal<String> LISTED = new ThreadLocal<>();
  static final ThreadLocal<String> INHERITED = new InheritableThreadLocal<>();

  private Facts() {}

  static Map<String, String> now() {
    Map<String, String> facts = new TreeMap<>();
    Authentication login = SecurityContextHolder.getContext().getAuthentication();
    facts.put("variable", VARIABLE.orElse(null));
    facts.put("mdc", MDC.get("user"));
    facts.put("added", MDC.get("added"));
    facts.put("listed", LISTED.get());
    facts.put("inherited", INHERITED.get());
    facts.put(
        "login",
        login == null || login instanceof AnonymousAuthenticationToken ? null : login.getName());
    facts.put(
        "header",
        RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes request
            ? request.getRequest().getHeader("X-Caller")
            : null);
    facts.replaceAll((fact, owner) -> Objects.requireNonNullElse(owner, "nobody"));
    return facts;
  }

  static void become(String user) {
    MDC.put("user", user);
    LISTED.set(user);
    SecurityContextHolder.setContext(loginOf(user));
  }

  static void forget() {
    MDC.clear();
    LISTED.remove();
    SecurityContextHolder.clearContext();
  }

  static SecurityContext loginOf(String user) {
    return new SecurityContextImpl(
        UsernamePasswordAuthenticationToken.authenticated(user, "", List.of()));
  }
}
