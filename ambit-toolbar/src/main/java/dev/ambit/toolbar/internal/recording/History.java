package dev.ambit.toolbar.internal.recording;

import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The latest recordings. Storing or reading one saves it from eviction for longest. */
final class History {
  private final int size;
  private final Map<String, RecordingData> leastRecentFirst = new LinkedHashMap<>(16, 0.75f, true);

  private boolean anyBackground;

  History(int size) {
    this.size = size;
  }

  synchronized void store(RecordingData recording) {
    leastRecentFirst.put(recording.id(), recording);
    anyBackground |= recording.isBackground();
    if (leastRecentFirst.size() > size) {
      // A job that runs each second must not push every request out.
      boolean crowded =
          anyBackground
              && leastRecentFirst.values().stream().filter(RecordingData::isBackground).count()
                  > Math.max(1, size / 2);
      Iterator<RecordingData> oldestFirst = leastRecentFirst.values().iterator();
      RecordingData evicted = oldestFirst.next();
      while (crowded && !evicted.isBackground()) {
        evicted = oldestFirst.next();
      }
      oldestFirst.remove();
    }
  }

  synchronized @Nullable RecordingData read(String id) {
    return leastRecentFirst.get(id);
  }

  synchronized List<RecordingData> inOrderOfArrival() {
    return leastRecentFirst.values().stream()
        .sorted(Comparator.comparingLong(recording -> recording.number))
        .toList();
  }

  synchronized void remove(RecordingData recording) {
    leastRecentFirst.remove(recording.id());
  }

  synchronized void clear() {
    leastRecentFirst.clear();
  }

  int size() {
    return size;
  }
}
