package dev.ambit.toolbar.internal.panel;

import dev.ambit.toolbar.internal.recording.Stray;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Shows what was done with no context. */
public final class StrayNotes {
  private StrayNotes() {}

  /** Adds one warning for each line, and the remedy. */
  public static PanelView addTo(PanelView view, List<Stray> strays) {
    Set<String> seen = new HashSet<>();
    for (Stray stray : strays) {
      if (seen.add(stray.kind() + stray.site())) {
        view.warning(stray.describe());
        if (!stray.stack().isEmpty()) {
          view.code("Stack on " + stray.thread() + " at " + stray.at(), stray.stack());
        }
      }
    }
    return strays.isEmpty() ? view : view.note(Stray.REMEDY);
  }

  /** Returns a tab's summary, with the strays that it does not count. */
  public static String after(String summary, List<Stray> strays) {
    return strays.isEmpty() ? summary : summary + ", " + strays.size() + " lost";
  }
}
