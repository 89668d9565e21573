package dev.ambit.trial.backend;

import dev.ambit.ContextVar;
import dev.ambit.baggage.AllowedBaggage;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.slf4j.MDC;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;

/** Everything that should follow a request's work, each as the name of whose it is. */
final class Seen {
  static final ContextVar<String> TENANT = ContextVar.named("tenant");
  static final ContextVar<String> UNLISTED = ContextVar.named("unlisted");
  static final ThreadLocal<String> HOLDER = new ThreadLocal<>();
  static final Set<String> LISTED = Set.of("variable", "thread-local", "MDC");
  static final String NOBODY = "nobody";
  static final String ABSENT = "absent";

  static final AtomicReference<Basket> BASKET = new AtomicReference<>();

  /** A request bean. */
  static class Basket {
    private volatile String owner = NOBODY;

    String owner() {
      return owner;
    }

    void giveTo(String caller) {
      owner = caller;
    }
  }

  private Seen() {}

  static AllowedBaggage baggage() {
    return AllowedBaggage.builder()
        .allow(TENANT)
        .allow("holder", HOLDER)
        .allowMdc("caller")
        .build();
  }

  static Map<String, String> now() {
    return Map.of(
        "variable",
        TENANT.orElse(NOBODY),
        "unlisted variable",
        UNLISTED.orElse(NOBODY),
        "thread-local",
        Objects.toString(HOLDER.get(), NOBODY),
        "MDC",
        Objects.toString(MDC.get("caller"), NOBODY),
        "login",
        login(),
        "bean",
        bean(null));
  }

  static String login() {
    Authentication login = SecurityContextHolder.getContext().getAuthentication();
    return login == null || login instanceof AnonymousAuthenticationToken
        ? NOBODY
        : login.getName();
  }

  /** Makes the calling thread this caller's, and cleans up nothing. */
  static void become(String caller) {
    TENANT.set(caller);
    UNLISTED.set(caller);
    HOLDER.set(caller);
    MDC.put("caller", caller);
    SecurityContextHolder.setContext(
        new SecurityContextImpl(new TestingAuthenticationToken(caller, "", "USER")));
    bean(caller);
  }

  private static String bean(String newOwner) {
    try {
      if (newOwner != null) {
        BASKET.get().giveTo(newOwner);
      }
      return BASKET.get().owner();
    } catch (RuntimeException noScope) {
      return ABSENT;
    }
  }
}
