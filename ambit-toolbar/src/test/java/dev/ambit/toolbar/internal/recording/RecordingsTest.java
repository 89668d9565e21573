package dev.ambit.toolbar.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.ContextVar;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.boundary.internal.UnitOfWork;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.AdmittedRequest;
import dev.ambit.scope.Scopes;
import dev.ambit.toolbar.internal.SecretNames;
import dev.ambit.toolbar.internal.panel.Panels;
import dev.ambit.toolbar.internal.panels.components.ComponentsPanel;
import dev.ambit.toolbar.internal.panels.context.ContextPanel;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RecordingsTest {
  static final ContextVar<String> STEP = ContextVar.named("step");

  @Test
  void workOfAnyTransportIsRecordedAtTheBoundary() {
    RunningLifespan running =
        Lifespan.builder().open(Scopes.CURRENT, Scopes::create).build().start();
    Panels panels = new Panels(List.of(new ContextPanel(), new ComponentsPanel()), Set.of());
    try (running;
        Recordings recordings = new Recordings(5, panels, List.of(), SecretNames.USUAL)) {
      Runnable stop =
          recordings.watch(
              (work, origin) -> work.toString().startsWith("order") ? work.toString() : null);
      Boundary boundary = new Boundary(running);
      AdmittedRequest good = AdmittedRequest.tryAdmit(running, "order 1").orElseThrow();
      UnitOfWork bad = boundary.tryBegin("order 2");
      UnitOfWork ignored = boundary.tryBegin("ping");
      stop.run();

      good.context()
          .run(
              () -> {
                STEP.set("paying");
                Scopes.CURRENT.get().get("request", "cart", Object::new, cart -> {});
              });
      assertThatThrownBy(
              () ->
                  bad.context()
                      .call(
                          () ->
                              bad.watching(
                                  () -> STEP.callWith("parsing", () -> Integer.valueOf("x")))))
          .isInstanceOf(NumberFormatException.class);
      good.end(good.context());
      bad.end(bad.context());
      ignored.end(ignored.context());

      List<RecordingData> history = recordings.history();
      assertThat(history).extracting(RecordingData::name).containsExactly("order 1", "order 2");
      assertThat(history).allMatch(recording -> recording.end().isPresent());
      assertThat(panels.views(history.get(0)).toString())
          .contains("paying", "[cart, request, closed")
          .doesNotContain("parsing");
      assertThat(history.get(1).contextAtFailure().asMap()).containsEntry(STEP, "parsing");
    }
  }
}
