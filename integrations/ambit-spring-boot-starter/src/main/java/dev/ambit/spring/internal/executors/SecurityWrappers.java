package dev.ambit.spring.internal.executors;

import static java.util.Objects.requireNonNull;

import dev.ambit.spring.internal.PrivateMember;
import java.util.Optional;

/**
 * Spring Security's executors and tasks have final methods, so nothing can stand in for them. Ambit
 * goes beneath them instead.
 */
final class SecurityWrappers {
  private static final ClassValue<Optional<PrivateMember>> DELEGATE =
      new ClassValue<>() {
        @Override
        protected Optional<PrivateMember> computeValue(Class<?> type) {
          return type.getName()
                  .matches("org\\.springframework\\.security\\..*\\.DelegatingSecurityContext\\w+")
              ? Optional.of(
                      PrivateMember.field(type, "delegate", null, "its tasks get only the login"))
                  .filter(PrivateMember::exists)
              : Optional.empty();
        }
      };

  private SecurityWrappers() {}

  /**
   * Returns the executor or task that {@code wrapper} passes on to, or itself if it is none of
   * Security's.
   */
  static Object beneath(Object wrapper) {
    PrivateMember delegate = DELEGATE.get(wrapper.getClass()).orElse(null);
    return delegate == null ? wrapper : requireNonNull(delegate.get(wrapper));
  }

  /**
   * Replaces what {@link #beneath} returns. Returns the wrapper, or the replacement if there is no
   * wrapper.
   */
  static Object with(Object wrapper, Object replacement) {
    Optional<PrivateMember> delegate = DELEGATE.get(wrapper.getClass());
    delegate.ifPresent(field -> field.set(wrapper, replacement));
    return delegate.isPresent() ? wrapper : replacement;
  }
}
