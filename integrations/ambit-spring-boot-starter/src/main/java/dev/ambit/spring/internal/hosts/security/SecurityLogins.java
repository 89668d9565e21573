package dev.ambit.spring.internal.hosts.security;

import dev.ambit.spring.internal.bridges.Logins;
import java.security.Principal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Spring Security as one application has set it up. */
final class SecurityLogins implements Logins {
  private static final String DEFAULTS =
      "org.springframework.security.config.core.GrantedAuthorityDefaults";

  private final Supplier<Optional<SecurityContextHolderStrategy>> bean;
  private final Supplier<List<SecurityBridge>> bridges;
  private final Supplier<String> rolePrefix;

  SecurityLogins(BeanFactory beans) {
    bean =
        SingletonSupplier.of(
                () ->
                    Optional.ofNullable(
                        beans.getBeanProvider(SecurityContextHolderStrategy.class).getIfUnique()))
            ::obtain;
    // Code that was not given the bean uses the static holder.
    bridges =
        SingletonSupplier.of(
                () ->
                    Stream.concat(
                            Stream.of(new SecurityBridge()),
                            bean
                                .get()
                                .filter(
                                    own -> own != SecurityContextHolder.getContextHolderStrategy())
                                .map(SecurityBridge::new)
                                .stream())
                        .toList())
            ::obtain;
    rolePrefix = SingletonSupplier.of(() -> rolePrefixIn(beans))::obtain;
  }

  List<SecurityBridge> bridges() {
    return bridges.get();
  }

  /** Returns the context that Security's filters see. */
  SecurityContext current() {
    return bean.get().orElseGet(SecurityContextHolder::getContextHolderStrategy).getContext();
  }

  @Override
  public void runAs(@Nullable Principal user) {
    bridges()
        .forEach(bridge -> bridge.install(user instanceof Authentication login ? login : null));
  }

  @Override
  public boolean hasRole(Principal user, String role) {
    String authority = role.startsWith(rolePrefix.get()) ? role : rolePrefix.get() + role;
    return user instanceof Authentication login
        && login.getAuthorities().stream()
            .anyMatch(granted -> authority.equals(granted.getAuthority()));
  }

  private static String rolePrefixIn(BeanFactory beans) {
    ClassLoader loader = SecurityLogins.class.getClassLoader();
    Object defaults =
        ClassUtils.isPresent(DEFAULTS, loader)
            ? beans.getBeanProvider(ClassUtils.resolveClassName(DEFAULTS, loader)).getIfUnique()
            : null;
    return defaults == null
        ? "ROLE_"
        : Objects.toString(new BeanWrapperImpl(defaults).getPropertyValue("rolePrefix"), "");
  }
}
