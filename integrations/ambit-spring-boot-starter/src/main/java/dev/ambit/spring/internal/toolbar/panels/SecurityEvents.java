package dev.ambit.spring.internal.toolbar.panels;

import static java.util.Objects.requireNonNull;

import dev.ambit.spring.internal.Interceptor;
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
import java.lang.reflect.Modifier;
import java.util.regex.Pattern;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.util.OnCommittedResponseWrapper;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Listens at the handlers through which Spring Security's filters accept or refuse a request. */
final class SecurityEvents {
  private static final Pattern HANDLERS =
      Pattern.compile(
          "(Server)?(AccessDeniedHandler|Authentication(EntryPoint|FailureHandler|SuccessHandler))");

  private SecurityEvents() {}

  private static void listenAt(Object filter, Interceptor login) {
    ReflectionUtils.doWithFields(
        filter.getClass(),
        field -> {
          field.setAccessible(true);
          Object handler = field.get(filter);
          if (handler != null) {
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
        },
        field ->
            (field.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == 0
                && field.getType().isInterface()
                && HANDLERS.matcher(field.getType().getSimpleName()).matches());
  }

  /** Also the last filter of each chain. */
  static final class OnServlets implements Filter {
    static void hook(Object bean) {
      if (bean instanceof DefaultSecurityFilterChain chain && !chain.getFilters().isEmpty()) {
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
        chain.getFilters().add(new OnServlets());
      }
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
        throws IOException, ServletException {
      ToolbarFilter.exchangeOf(request)
          .ifPresent(exchange -> exchange.injection.beforeScript(() -> writeHeaders(response)));
      noteLogin();
      chain.doFilter(request, response);
    }

    private static void noteLogin() {
      if (RecordingData.current().isPresent()) {
        SecurityPanel.note(SecurityContextHolder.getContext().getAuthentication());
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
          java.lang.reflect.Method once =
              requireNonNull(ReflectionUtils.findMethod(each.getClass(), "onResponseCommitted"));
          once.setAccessible(true);
          ReflectionUtils.invokeMethod(once, each);
        }
      }
    }
  }

  static final class OnWebFlux {
    private OnWebFlux() {}

    static void hook(Object bean) {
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
    }
  }
}
