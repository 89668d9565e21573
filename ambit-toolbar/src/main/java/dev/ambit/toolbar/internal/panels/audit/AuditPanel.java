package dev.ambit.toolbar.internal.panels.audit;

import dev.ambit.overdue.internal.Audit;
import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.List;
import java.util.Map;

/**
 * The audit's findings that a request has a part in, as the reader or as the one that set the
 * value.
 */
public final class AuditPanel implements ToolbarPanel {
  private record Found(List<String> findings) {}

  /** Returns the panel if the audit is on. */
  public static List<ToolbarPanel> ifOn() {
    return Audit.isOn() ? List.of(new AuditPanel()) : List.of();
  }

  public static List<String> findings(RecordingData recording) {
    Found found = recording.attached(Found.class);
    return found == null ? List.of() : List.copyOf(found.findings);
  }

  @Override
  public String title() {
    return "Audit";
  }

  @Override
  public void started(RecordingData recording) {
    recording.attach(Found.class, () -> new Found(Audit.findings()));
  }

  @Override
  public Map<String, Object> summary(RecordingData recording) {
    return Map.of("findings", findings(recording).size());
  }

  @Override
  public PanelView view(RecordingData recording) {
    List<String> findings = findings(recording);
    PanelView view = PanelView.of(Text.count(findings.size(), "finding", "findings"));
    for (String finding : findings) {
      String[] parts = finding.replace("[ambit-audit] ", "").split("\n", 2);
      view.warning(Masks.pairs(parts[0])).code("Where, and what to do", parts[1].stripIndent());
    }
    return view;
  }
}
