package dev.ambit.checks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static dev.ambit.checks.ArchitectureTest.LIBRARIES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.boundary.internal.Boundary;
import dev.ambit.lifespan.RunningLifespan;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Keeps each part inside a module from knowing of those above or beside it. */
class RoomsTest {
  private static final String TOOLBAR = "dev.ambit.toolbar.internal.";
  private static final String SPRING = "dev.ambit.spring.internal.";
  private static final String SERVLET = "dev.ambit.servlet.internal.";

  /** Checks that no room depends on a later one. */
  private static void fromTheBottomUp(String prefix, String... rooms) {
    for (int i = 0; i < rooms.length - 1; i++) {
      knowsNothingOf(
          prefix + rooms[i] + "..",
          Arrays.stream(rooms, i + 1, rooms.length)
              .map(room -> prefix + room + "..")
              .toArray(String[]::new));
    }
  }

  private static void knowsNothingOf(String room, String... others) {
    noClasses()
        .that()
        .resideInAPackage(room)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(others)
        .check(LIBRARIES);
  }

  @Test
  void theToolbarsRoomsDependDownwardsOnly() {
    fromTheBottomUp(TOOLBAR, "recording", "panel", "panels", "routes", "http", "servlet");
    knowsNothingOf("dev.ambit.toolbar.internal..", "dev.ambit.toolbar");
  }

  @Test
  void noPanelKnowsAnotherAndTheRoutesKnowNone() {
    slices().matching(TOOLBAR + "panels.(*)..").should().notDependOnEachOther().check(LIBRARIES);
    knowsNothingOf(TOOLBAR + "routes", TOOLBAR + "panels..");
    knowsNothingOf(TOOLBAR + "servlet", TOOLBAR + "panels..");
  }

  @Test
  void onlyTheToolbarsAdapterKnowsServlets() {
    noClasses()
        .that()
        .resideInAPackage("dev.ambit.toolbar.internal..")
        .and()
        .resideOutsideOfPackage(TOOLBAR + "servlet")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("jakarta.servlet..", "dev.ambit.servlet..")
        .check(LIBRARIES);
  }

  @Test
  void theServletRoomsDependDownwardsOnly() {
    fromTheBottomUp(SERVLET, "context", "async", "session", "request", "websocket");
    knowsNothingOf("dev.ambit.servlet.internal..", "dev.ambit.servlet");
    knowsNothingOf("dev.ambit.servlet..", "org.springframework..");
  }

  @Test
  void eachOfTheAgentsLibrariesIsAFolderThatNeitherTheCoreNorAnotherKnows() {
    fromTheBottomUp("dev.ambit.agent.", "hook", "runtime", "audit", "guess", "patch", "library");
    knowsNothingOf("dev.ambit.agent.library..", "dev.ambit.agent.guess");
    knowsNothingOf("dev.ambit.agent.library..", "dev.ambit.agent.patch");
    slices()
        .matching("dev.ambit.agent.library.(*)..")
        .should()
        .notDependOnEachOther()
        .check(LIBRARIES);
  }

  @Test
  void eachOfTheStartersHostsIsAFolderThatNeitherTheBaseNorAnotherKnows() {
    fromTheBottomUp(SPRING, "bridges", "lifespan", "executors", "transports", "hosts");
    knowsNothingOf(SPRING + "toolbar", SPRING + "hosts..");
    slices().matching(SPRING + "hosts.(*)..").should().notDependOnEachOther().check(LIBRARIES);
    noClasses()
        .that()
        .resideInAPackage(SPRING + ".")
        .and()
        .resideOutsideOfPackage(SPRING + "hosts..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "jakarta.servlet..",
            "jakarta.jms..",
            "io.grpc..",
            "org.jobrunr..",
            "org.quartz..",
            "org.springframework.amqp..",
            "org.springframework.cloud..",
            "org.springframework.integration..",
            "org.springframework.kafka..",
            "org.springframework.security..",
            "org.springframework.session..",
            "reactor..")
        .check(LIBRARIES);
  }

  @Test
  void theStarterOpensPrivateMembersInOnePlace() {
    // The other opens the fields that a user has listed.
    noClasses()
        .that()
        .resideInAPackage(SPRING + ".")
        .and()
        .haveNameNotMatching(".*\\.(PrivateMember|ThreadLocalNames)")
        .should()
        .accessTargetWhere(
            com.tngtech.archunit.base.DescribedPredicate.describe(
                "opens a member",
                access ->
                    access.getName().matches("(set|trySet|make)Accessible")
                        || access.getTargetOwner().getSimpleName().equals("DirectFieldAccessor")))
        .check(LIBRARIES);
  }

  @Test
  void onlyTheBoundaryAdmitsWork() {
    noClasses()
        .that()
        .resideOutsideOfPackages("dev.ambit.boundary.internal", "dev.ambit.lifespan")
        .should()
        .callMethod(RunningLifespan.class, "tryAdmit")
        .check(LIBRARIES);
  }

  @Test
  void everyEntryPointGoesThroughTheBoundary() {
    assertThat(
            LIBRARIES.get(Boundary.class).getMethodCallsToSelf().stream()
                .filter(call -> call.getName().equals("tryBegin"))
                .map(call -> call.getOriginOwner().getPackageName()))
        .contains(
            SERVLET + "request",
            SERVLET + "websocket",
            "dev.ambit.reactor",
            "dev.ambit.grpc.internal",
            "dev.ambit.scope");
  }
}
