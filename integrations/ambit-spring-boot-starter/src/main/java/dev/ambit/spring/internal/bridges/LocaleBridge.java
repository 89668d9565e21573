package dev.ambit.spring.internal.bridges;

import dev.ambit.internal.AdditiveBridge;
import dev.ambit.spi.Bridge;
import org.jspecify.annotations.Nullable;
import org.springframework.context.i18n.LocaleContext;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.context.i18n.SimpleLocaleContext;
import org.springframework.context.i18n.SimpleTimeZoneAwareLocaleContext;
import org.springframework.context.i18n.TimeZoneAwareLocaleContext;

/**
 * Carries the locale and time zone. They are copied, since Spring's own holder reads the live
 * request.
 */
record LocaleBridge()
    implements Bridge<LocaleBridge.Held, LocaleBridge.@Nullable Held>, AdditiveBridge {
  private static final SpringHolder<LocaleContext> HOLDER =
      new SpringHolder<>(
          LocaleContextHolder.class,
          "localeContextHolder",
          LocaleContextHolder::getLocaleContext,
          LocaleContextHolder::setLocaleContext);

  record Held(LocaleContext locale, boolean inheritable) {}

  @Override
  public @Nullable Held capture() {
    Held held = held();
    if (held == null
        || held.locale.getClass() == SimpleLocaleContext.class
        || held.locale.getClass() == SimpleTimeZoneAwareLocaleContext.class) {
      return held;
    }
    // Resolving may read a session store, whose client may capture in its turn.
    HOLDER.set(null, false);
    try {
      return new Held(
          new SimpleTimeZoneAwareLocaleContext(
              held.locale.getLocale(),
              held.locale instanceof TimeZoneAwareLocaleContext zoned ? zoned.getTimeZone() : null),
          held.inheritable);
    } finally {
      restore(held);
    }
  }

  @Override
  public @Nullable Object addToOwn(@Nullable Object captured) {
    Held own = held();
    return own == null || own.inheritable ? captured : own;
  }

  @Override
  public @Nullable Held install(@Nullable Held state) {
    Held earlier = held();
    if (state != null || earlier != null) {
      restore(state);
    }
    return earlier;
  }

  @Override
  public void restore(@Nullable Held earlier) {
    LocaleContext wanted = earlier == null ? null : earlier.locale;
    if (wanted != null || HOLDER.get() != null) {
      HOLDER.set(wanted, earlier != null && earlier.inheritable);
    }
  }

  private static @Nullable Held held() {
    LocaleContext current = HOLDER.get();
    return current == null ? null : new Held(current, HOLDER.isInheritable(current));
  }
}
