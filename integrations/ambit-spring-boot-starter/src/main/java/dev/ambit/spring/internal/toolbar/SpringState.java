package dev.ambit.spring.internal.toolbar;

import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.spring.internal.bridges.ThreadLocalNames;
import dev.ambit.toolbar.internal.recording.ThreadState;
import io.micrometer.tracing.Tracer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.i18n.LocaleContext;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** Shows the Context panel the calling thread's MDC, locale, trace and named thread-locals. */
public final class SpringState {
  private final Map<String, ThreadLocal<?>> threadLocals = new LinkedHashMap<>();
  private final Supplier<Map<String, String>> trace;

  public SpringState(Environment environment, ConfigurableListableBeanFactory beans) {
    AmbitProperties.of(environment)
        .threadLocals()
        .forEach(
            name ->
                threadLocals.put(name, ThreadLocalNames.resolve(name, beans.getBeanClassLoader())));
    trace =
        ClassUtils.isPresent("io.micrometer.tracing.Tracer", getClass().getClassLoader())
            ? Traces.of(beans)
            : Map::of;
  }

  public void note() {
    Toolbars.recordingFor("Context")
        .map(ThreadState::of)
        .ifPresent(
            state -> {
              state.noteBridges();
              LocaleContext locale = LocaleContextHolder.getLocaleContext();
              if (locale != null) {
                state.note("Spring", "locale", locale.getLocale());
              }
              trace.get().forEach((name, id) -> state.note("Trace", name, id));
              threadLocals.forEach(
                  (name, local) ->
                      Optional.ofNullable(local.get())
                          .ifPresent(
                              value ->
                                  state.note(
                                      "ThreadLocal",
                                      name.substring(name.lastIndexOf('.') + 1),
                                      value)));
            });
  }

  private static final class Traces {
    static Supplier<Map<String, String>> of(BeanFactory beans) {
      return () ->
          Optional.ofNullable(beans.getBeanProvider(Tracer.class).getIfUnique())
              .map(Tracer::currentSpan)
              .filter(span -> !span.context().traceId().isEmpty())
              .map(span -> Map.of("trace id", span.context().traceId()))
              .orElse(Map.of());
    }
  }
}
