package dev.ambit.spring.internal.hosts.security;

import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.servlet.ToolbarFilter;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.regex.Pattern;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.util.OnCommittedResponseWrapper;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Listens at the handlers through which Spring Security's filters accept or refuse a request. */
final class SecurityEvents {
  private static final Pattern HANDLERS =
      Pattern.compile(
          "(Server)?(AccessDeniedHandler|Authentication(EntryPoint|FailureHandler|SuccessHandler))");

  private SecurityEvents() {}

  private static void listenAt(Object filter, Interceptor login) {
    for (PrivateMember field :
        PrivateMember.fields(filter.getClass(), SecurityEvents::isAHandler)) {
      Object handler = field.get(filter);
      if (handler != null && !(handler instanceof StandIns.StandIn)) {
        field.set(
            filter,
            StandIns.ofInterfaces(
                handler,
                (method, arguments, call) -> {
                  for (Object argument : arguments) {
                    SecurityPanel.note(argument);
                    if (argument instanceof Throwable failure) {
                      SecurityPanel.refused(filter.getClass().getSimpleName(), failure);
                    }
                  }
                  return login.around(method, arguments, call);
                }));
      }
    }
  }

  private static boolean isAHandler(Field field) {
    return (field.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == 0
        && field.getType().isInterface()
        && HANDLERS.matcher(field.getType().getSimpleName()).matches();
  }

  /** Also the last filter of each chain. */
  record OnServlets(SecurityLogins logins) implements Filter {
    Object adopt(Object bean, String name) {
      if (bean instanceof DefaultSecurityFilterChain chain
          && !chain.getFilters().isEmpty()
          && !chain.getFilters().contains(this)) {
        chain
            .getFilters()
            .forEach(
                filter ->
                    listenAt(
                        filter,
                        (method, arguments, call) -> {
                          noteLogin();
                          return call.call();
                        }));
        chain.getFilters().add(this);
      }
      return bean;
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
        throws IOException, ServletException {
      ToolbarFilter.exchangeOf(request)
          .ifPresent(exchange -> exchange.injection.beforeScript(() -> writeHeaders(response)));
      noteLogin();
      chain.doFilter(request, response);
    }

    private void noteLogin() {
      if (RecordingData.current().isPresent()) {
        SecurityPanel.note(logins.current().getAuthentication());
      }
    }

    /**
     * Security writes its headers as the response is committed, which is too late to learn the
     * page's nonce.
     */
    private static void writeHeaders(ServletResponse response) {
      for (ServletResponse each = response;
          each instanceof ServletResponseWrapper wrapper;
          each = wrapper.getResponse()) {
        if (each instanceof OnCommittedResponseWrapper
            && each.getClass().getSimpleName().equals("HeaderWriterResponse")) {
          PrivateMember.method(
                  each.getClass(),
                  "onResponseCommitted",
                  "a content security policy may block the toolbar")
              .get(each);
        }
      }
    }
  }

  static final class OnWebFlux {
    private OnWebFlux() {}

    /** A filter with no order, which so comes after Security's. */
    static Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
      return exchange
          .getPrincipal()
          .doOnNext(SecurityPanel::note)
          .then(Mono.defer(() -> chain.filter(exchange)));
    }

    static Object adopt(Object bean, String name) {
      if (bean instanceof SecurityWebFilterChain chain) {
        chain
            .getWebFilters()
            .toIterable()
            .forEach(
                filter ->
                    listenAt(
                        filter,
                        (method, arguments, call) -> {
                          Object answer = call.call();
                          return answer instanceof Mono<?> later
                                  && arguments.length > 0
                                  && arguments[0] instanceof ServerWebExchange exchange
                              ? exchange.getPrincipal().doOnNext(SecurityPanel::note).then(later)
                              : answer;
                        }));
      }
      return bean;
    }
  }
}
