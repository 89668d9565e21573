package dev.ambit.spring.internal.hosts.cache;

import dev.ambit.spring.internal.toolbar.Toolbars;
import dev.ambit.toolbar.Events;
import dev.ambit.toolbar.Panel;
import dev.ambit.toolbar.Recording;
import dev.ambit.toolbar.Stats;
import dev.ambit.toolbar.internal.CallSites;
import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hits, misses and writes of Spring's caching annotations. It keeps keys, and no values. */
final class CachePanel implements Panel {
  private static final String TITLE = "Cache";
  static final String HIT = "hit";
  static final String MISS = "miss";

  private record Use(String cache, String what, String key, long at, String site) {}

  @Override
  public String title() {
    return TITLE;
  }

  @Override
  public Stats stats(Recording recording) {
    Events<Use> events = recording.events(Use.class);
    List<Use> uses = events.list();
    if (uses.isEmpty()) {
      return Stats.of("unused")
          .note(
              "No cache was used. Calls of @Cacheable, @CachePut and @CacheEvict methods are listed here, unless they name a manager or resolver of their own.");
    }
    return Stats.of(
            Text.count(uses.stream().filter(use -> use.what.equals(HIT)).count(), "hit", "hits")
                + ", "
                + Text.count(
                    uses.stream().filter(use -> use.what.equals(MISS)).count(), "miss", "misses"))
        .table(
            "Uses",
            List.of("At", "Cache", "Event", "Key", "Called from"),
            events,
            use -> List.of(Text.millis(use.at), use.cache, use.what, use.key, use.site));
  }

  /**
   * Returns a way to note what came of a use, which may be known only later and on another thread.
   */
  static Consumer<String> begin(String cache, @Nullable Object key, boolean keyIsSecret) {
    RecordingData recording = Toolbars.recordingFor(TITLE).orElse(null);
    if (recording == null) {
      return what -> {};
    }
    long at = recording.now();
    String site = CallSites.here(1);
    String shown =
        key == null
            ? ""
            : keyIsSecret || Masks.isSensitive(cache)
                ? Masks.MASK
                : Text.clip(Text.valueOf(key), 200);
    return what -> recording.events(Use.class).add(() -> new Use(cache, what, shown, at, site));
  }
}
