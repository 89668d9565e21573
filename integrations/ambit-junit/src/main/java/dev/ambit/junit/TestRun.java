package dev.ambit.junit;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.overdue.internal.Audit;
import dev.ambit.scope.Scopes;
import dev.ambit.spi.Observers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One test's lifespan, scopes and frame, and the leaks seen on its thread. */
final class TestRun implements dev.ambit.spi.Observer {
  private final Thread thread = Thread.currentThread();
  private final RunningLifespan running;
  private final Scopes scopes;
  private final Frame outermost;
  private final Deque<Frame> frames = new ArrayDeque<>();
  private final List<String> leaks = new ArrayList<>();
  private final Runnable audit = Audit.duringATest();
  private @Nullable Throwable firstSite;

  TestRun(RunningLifespan running) {
    this.running = running;
    scopes =
        Objects.requireNonNullElseGet(
            (Scopes) running.state().asMap().get(Scopes.CURRENT), Scopes::create);
    outermost = running.state().with(Scopes.CURRENT, scopes).enter();
  }

  void openScope(String name) {
    frames.push(scopes.open(name));
  }

  void begin() {
    frames.push(Context.capture().enter());
    Observers.register(this);
  }

  void end() {
    try (running;
        outermost;
        scopes) {
      closeFrames();
      scopes
          .live()
          .forEach(
              scope ->
                  leaks.add(
                      "the "
                          + scope.name()
                          + " scope "
                          + scope.id()
                          + (scope.users() > 0 ? ", still entered or held" : ", never ended")));
      if (!leaks.isEmpty()) {
        throw new AssertionError(
            "The test leaked "
                + String.join("; ", leaks)
                + ". Close frames and holds in try-with-resources, wait for tasks, and end the scopes that it enters.",
            firstSite);
      }
    } finally {
      audit.run();
    }
  }

  private void closeFrames() {
    try {
      Optional.ofNullable(frames.poll()).ifPresent(Frame::close);
    } finally {
      Observers.unregister(this);
      if (!frames.isEmpty()) {
        closeFrames();
      }
    }
  }

  @Override
  public boolean wantsFrames() {
    return Thread.currentThread() == thread;
  }

  @Override
  public void frameLeaked(String description, @Nullable Throwable opened) {
    if (wantsFrames()) {
      leaks.add(description);
      firstSite = firstSite == null ? opened : firstSite;
    }
  }
}
