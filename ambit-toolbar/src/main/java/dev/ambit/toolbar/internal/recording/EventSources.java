package dev.ambit.toolbar.internal.recording;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Keeps each source attached while any recorder wants it. */
final class EventSources implements AutoCloseable {
  private record Attachment(Set<EventSources> users, Runnable detach) {}

  private static final Map<EventSource, Attachment> ATTACHED = new HashMap<>();

  private final List<EventSource> wanted;

  EventSources(List<EventSource> wanted) {
    this.wanted = wanted;
    synchronized (ATTACHED) {
      for (EventSource source : wanted) {
        ATTACHED
            .computeIfAbsent(source, first -> new Attachment(new HashSet<>(), first.attach()))
            .users
            .add(this);
      }
    }
  }

  @Override
  public void close() {
    synchronized (ATTACHED) {
      for (EventSource source : wanted) {
        Attachment attachment = ATTACHED.get(source);
        if (attachment != null && attachment.users.remove(this) && attachment.users.isEmpty()) {
          ATTACHED.remove(source);
          attachment.detach.run();
        }
      }
    }
  }
}
