package dev.ambit;

import static java.util.Objects.requireNonNull;

import dev.ambit.internal.EngineObserver;
import dev.ambit.internal.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gathers the frames that were still open when an outer one ended, and reports them. */
final class LeakReport {
  private static final boolean STRICT = strict(System.getProperty("ambit.strict", "false"));
  private static final int SHOWN = 5;

  private final List<String> frames = new ArrayList<>(0);
  private final List<Throwable> sites = new ArrayList<>(0);
  private int count;

  /** Records the caller's stack, in strict mode or for an observer. */
  static @Nullable Throwable site() {
    EngineObserver observer = EngineObserver.current;
    return STRICT || (observer != null && observer.wantsFrames())
        ? new Throwable("The leaked frame was opened here")
        : null;
  }

  void addFrame(OpenFrame frame) {
    add(() -> describe(frame), frame.site);
  }

  void addStrand(@Nullable Throwable site) {
    add(() -> "a strand's entry", site);
  }

  void addCallbacks(Level level) {
    if (level.callbacks != 0) {
      add(() -> "a run or call that has not returned", null);
    }
  }

  /**
   * Call this only once the thread is in order, since a logger may read the context.
   *
   * @param failure what the ending frame is already throwing, which a leak must not replace
   */
  void report(@Nullable Throwable failure) {
    if (count == 0) {
      return;
    }
    String message =
        "A frame ended on thread %s with %s still open inside it: %s%s. The thread has been cleaned. Open frames in try-with-resources, or use runWith or callWith."
            .formatted(
                Thread.currentThread().getName(),
                count == 1 ? "1 frame" : count + " frames",
                String.join("; ", frames),
                count > SHOWN ? "; and more" : "");
    if (!STRICT) {
      Log.warn(message + " Run with -Dambit.strict=true to see where they were opened.");
      return;
    }
    IllegalStateException leak =
        new IllegalStateException(message, sites.isEmpty() ? null : sites.get(0));
    sites.stream().skip(1).forEach(leak::addSuppressed);
    if (failure == null) {
      throw leak;
    }
    failure.addSuppressed(leak);
  }

  private void add(Supplier<String> description, @Nullable Throwable site) {
    if (++count <= SHOWN) {
      String text = description.get();
      frames.add(text);
      EngineObserver observer = EngineObserver.current;
      if (observer != null) {
        observer.frameLeaked(text, site);
      }
      if (site != null) {
        sites.add(site);
      }
    }
  }

  private static String describe(OpenFrame frame) {
    Context outer = requireNonNull(frame.below).context;
    List<String> names =
        frame.context.bindings().stream()
            .filter(binding -> outer.find(binding.variable(), Context.UNBOUND) != binding.value())
            .map(binding -> binding.variable().name())
            .toList();
    return names.isEmpty() ? "a frame" : "a frame that binds " + BindingsView.names(names);
  }

  private static boolean strict(String setting) {
    boolean on = setting.isEmpty() || setting.equalsIgnoreCase("true");
    if (!on && !setting.equalsIgnoreCase("false")) {
      Log.warn(
          "-Dambit.strict="
              + setting
              + " is not understood, so strict mode is off. Use true or false.");
    }
    return on;
  }
}
