package dev.ambit.trial.matrix;

import io.micrometer.context.ContextSnapshotFactory;
import java.util.Map;
import org.slf4j.MDC;
import org.springframework.core.task.TaskDecorator;
import org.springframework.security.concurrent.DelegatingSecurityContextRunnable;

/** What applications write for themselves, to be put around each task. */
enum Glue implements TaskDecorator {
  NONE,
  COPIES_THE_MDC,
  ADDS_A_KEY,
  RUNS_AS_SYSTEM,
  SECURITYS,
  MICROMETERS;

  @Override
  public Runnable decorate(Runnable task) {
    Map<String, String> mdc = MDC.getCopyOfContextMap();
    return switch (this) {
      case NONE -> task;
      case COPIES_THE_MDC ->
          between(() -> MDC.setContextMap(mdc == null ? Map.of() : mdc), task, MDC::clear);
      case ADDS_A_KEY -> between(() -> MDC.put("added", "glue"), task, () -> MDC.remove("added"));
      case RUNS_AS_SYSTEM -> between(() -> Facts.become("system"), task, Facts::forget);
      case SECURITYS -> new DelegatingSecurityContextRunnable(task);
      case MICROMETERS -> ContextSnapshotFactory.builder().build().captureAll().wrap(task);
    };
  }

  private static Runnable between(Runnable before, Runnable task, Runnable after) {
    return () -> {
      before.run();
      try {
        task.run();
      } finally {
        after.run();
      }
    };
  }
}
