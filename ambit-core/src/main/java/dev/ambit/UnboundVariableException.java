package dev.ambit;

import dev.ambit.internal.EngineObserver;
import dev.ambit.internal.UnboundAdvice;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Thrown by a read of a variable with no binding and no default. It says what to do about it. */
public final class UnboundVariableException extends NoSuchElementException {
  private static final long serialVersionUID = 1;

  private UnboundVariableException(String message) {
    super(message);
  }

  static UnboundVariableException of(ContextVar<?> variable) {
    UnboundVariableException failure =
        new UnboundVariableException(
            "'%s' is not bound on thread %s, %s"
                .formatted(
                    variable.name(),
                    Thread.currentThread().getName(),
                    explain(variable, Cells.find())));
    EngineObserver observer = EngineObserver.current;
    if (observer != null && Cells.context().isEmpty()) {
      observer.lostContext(failure);
    }
    return failure;
  }

  private static String explain(ContextVar<?> variable, @Nullable Cell cell) {
    if (cell == null || cell.isIdle()) {
      return """
          which has no context at all.
          If this is a task, it probably came from an executor that does not carry context: \
          wrap that with ContextExecutors.wrap(...).
          Otherwise bind the variable first, with runWith(value, ...).""";
    }
    Context context = cell.head.top.context;
    if (context.isEmpty()) {
      return """
          whose context is empty.
          The work is detached, or was handed over by a thread that had nothing bound.
          Bind the variable with runWith(value, ...) before the work is handed over.""";
    }
    StringBuilder text =
        new StringBuilder("whose context binds only ")
            .append(new BindingsView(context))
            .append(
                ".\nBind it with runWith(value, ...) before this point, or read it with orElse(...).");
    for (Binding binding : context.bindings()) {
      if (binding.variable().name().equals(variable.name())) {
        text.append(
            "\nAnother variable of that name is bound. Variables compare by identity, so share one in a static final field.");
      }
      if (binding.value() instanceof UnboundAdvice advice) {
        advice.whenUnbound().ifPresent(line -> text.append('\n').append(line));
      }
    }
    return text.toString();
  }
}
