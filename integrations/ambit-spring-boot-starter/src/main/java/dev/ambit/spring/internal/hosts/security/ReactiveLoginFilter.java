package dev.ambit.spring.internal.hosts.security;

import org.springframework.core.Ordered;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Puts a WebFlux request's login in SecurityContextHolder too, by Security's own accessor, so that
 * the request's tasks have it.
 */
final class ReactiveLoginFilter implements WebFilter, Ordered {
  private static final String ACCESSOR = SecurityContext.class.getName();
  private static final int SECURITYS_ORDER = -100;

  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    Mono<Void> rest = Mono.defer(() -> chain.filter(exchange));
    return ReactiveSecurityContextHolder.getContext()
        .mapNotNull(SecurityContext::getAuthentication)
        .map(
            login ->
                rest.contextWrite(
                    subscriber -> subscriber.put(ACCESSOR, new SecurityContextImpl(login))))
        .onErrorReturn(rest) // whatever needs the login will meet that error itself
        .defaultIfEmpty(rest)
        .flatMap(request -> request);
  }

  @Override
  public int getOrder() {
    return SECURITYS_ORDER + 1;
  }
}
