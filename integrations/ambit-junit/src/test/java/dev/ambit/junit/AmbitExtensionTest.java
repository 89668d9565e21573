package dev.ambit.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.scope.Scopes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.platform.testkit.engine.EngineTestKit;

class AmbitExtensionTest {
  static final ContextVar<String> V = ContextVar.named("v");
  static final List<String> EVENTS = new ArrayList<>();

  /** Run only from here: build tools pass over nested classes. */
  static class Samples {
    @RegisterExtension
    static final AmbitExtension AMBIT =
        AmbitExtension.under(
                Lifespan.builder().open(V, () -> "state", value -> EVENTS.add("stopped")).build())
            .inScopes("request");

    Frame frame;

    @BeforeEach
    void before() {
      frame = V.bind(V.get() + " before");
    }

    @AfterEach
    void after() {
      frame.close();
    }

    @Test
    void clean() {
      Scopes.CURRENT.get().get("request", "part", V::get, value -> EVENTS.add("closed " + value));
      V.set("left behind");
    }

    @Test
    void leaksAFrame() {
      V.bind("leaked");
    }

    @Test
    void leaksAScope() {
      Scopes.CURRENT.get().enter("session", "a").close();
    }
  }

  @BeforeEach
  void forget() {
    EVENTS.clear();
  }

  static Optional<Throwable> failureOf(String method) {
    Optional<Throwable> failure =
        V.callWith(
            "the runner's",
            () -> {
              var result =
                  EngineTestKit.engine("junit-jupiter")
                      .selectors(selectMethod(Samples.class, method))
                      .execute()
                      .testEvents()
                      .executions()
                      .list()
                      .get(0)
                      .getTerminationInfo()
                      .getExecutionResult();
              assertThat(Context.capture()).isEqualTo(Context.empty().with(V, "the runner's"));
              return result.getThrowable();
            });
    assertThat(EVENTS).endsWith("stopped");
    return failure;
  }

  @Test
  void aTestRunsUnderItsOwnLifespanAndScopesAndLeavesNothing() {
    assertThat(failureOf("clean")).isEmpty();
    assertThat(EVENTS).containsExactly("closed state before", "stopped");
  }

  @Test
  void aLeakedFrameFailsTheTestAndShowsWhereItWasOpened() {
    Throwable failure = failureOf("leaksAFrame").orElseThrow();
    assertThat(failure)
        .hasMessageStartingWith("The test leaked a frame that binds [v].")
        .cause()
        .hasStackTraceContaining("leaksAFrame");
  }

  @Test
  void aLeakedScopeFailsTheTest() {
    assertThat(failureOf("leaksAScope").orElseThrow())
        .hasMessageStartingWith("The test leaked the session scope a, never ended.");
  }
}
