package dev.ambit.toolbar.internal.recording;

import dev.ambit.internal.BridgedState;
import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.OwnCode;
import dev.ambit.toolbar.internal.Text;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/** The MDC and other thread-local state that a request's work was seen to have, as text. */
public final class ThreadState {
  private static final int MOST = 100;
  private static final String MDC = "dev.ambit.slf4j.";

  private final Set<List<String>> rows = new LinkedHashSet<>();

  private ThreadState() {}

  public static ThreadState of(RecordingData recording) {
    return recording.attach(ThreadState.class, ThreadState::new);
  }

  public void note(String source, String name, @Nullable Object value) {
    List<String> row =
        List.of(
            source,
            Text.clip(name, 200),
            Masks.isSensitive(name) ? Masks.MASK : Text.clip(Text.valueOf(value), 300));
    synchronized (this) {
      if (rows.size() < MOST) {
        rows.add(row);
      }
    }
  }

  public void noteMdc(Map<?, ?> entries) {
    entries.forEach((name, value) -> note("MDC", String.valueOf(name), value));
  }

  /** Notes the calling thread's MDC, and the state of the user's own bridges. */
  public void noteBridges() {
    BridgedState.read(
        bridge ->
            bridge.startsWith(MDC) || !bridge.startsWith("dev.ambit.") || OwnCode.contains(bridge),
        (bridge, state) -> {
          if (bridge.startsWith(MDC) && state instanceof Map<?, ?> entries) {
            noteMdc(entries);
          } else {
            note("Bridge", bridge.substring(bridge.lastIndexOf('.') + 1), state);
          }
        });
  }

  /** Returns the source, name and value of each. */
  public synchronized List<List<String>> rows() {
    return List.copyOf(rows);
  }
}
