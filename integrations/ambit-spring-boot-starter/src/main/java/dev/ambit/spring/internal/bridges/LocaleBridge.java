package dev.ambit.spring.internal.bridges;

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
record LocaleBridge() implements Bridge<LocaleContext, @Nullable LocaleContext> {
  @Override
  public @Nullable LocaleContext capture() {
    LocaleContext current = LocaleContextHolder.getLocaleContext();
    if (current == null
        || current.getClass() == SimpleLocaleContext.class
        || current.getClass() == SimpleTimeZoneAwareLocaleContext.class) {
      return current;
    }
    // Resolving may read a session store, whose client may capture in its turn.
    LocaleContextHolder.resetLocaleContext();
    try {
      return new SimpleTimeZoneAwareLocaleContext(
          current.getLocale(),
          current instanceof TimeZoneAwareLocaleContext zoned ? zoned.getTimeZone() : null);
    } finally {
      LocaleContextHolder.setLocaleContext(current);
    }
  }

  @Override
  public @Nullable LocaleContext install(@Nullable LocaleContext state) {
    LocaleContext earlier = LocaleContextHolder.getLocaleContext();
    if (state != earlier) {
      LocaleContextHolder.setLocaleContext(state);
    }
    return earlier;
  }

  @Override
  public void restore(@Nullable LocaleContext earlier) {
    if (LocaleContextHolder.getLocaleContext() != earlier) {
      LocaleContextHolder.setLocaleContext(earlier);
    }
  }
}
