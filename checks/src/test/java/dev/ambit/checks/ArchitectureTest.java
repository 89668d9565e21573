package dev.ambit.checks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** The modules from the bottom up, each with its packages under dev.ambit. */
  static final List<List<String>> MODULES =
      List.of(
          List.of(
              "",
              ".internal",
              ".spi",
              ".spi.internal",
              ".boundary.internal",
              ".common.internal",
              ".concurrent",
              ".hold.internal",
              ".lifespan",
              ".lazy",
              ".local",
              ".overdue.internal",
              ".registry",
              ".scope",
              ".scope.internal"),
          List.of(
              ".agent",
              ".agent.audit",
              ".agent.library.audit",
              ".agent.guess",
              ".agent.hook",
              ".agent.library.lambdas",
              ".agent.runtime",
              ".agent.patch",
              ".agent.library.channels",
              ".agent.library.coroutines",
              ".agent.library.executors",
              ".agent.library.flow",
              ".agent.library.forkjoin",
              ".agent.library.guava",
              ".agent.library.httpclient",
              ".agent.library.netty",
              ".agent.library.reactor",
              ".agent.library.rxjava",
              ".agent.library.vertx",
              ".agent.library.futures",
              ".agent.library.pools",
              ".agent.library.threads",
              ".agent.library.timers"),
          List.of(".proxy", ".proxy.internal"),
          List.of(".inject"),
          List.of(
              ".servlet",
              ".servlet.internal",
              ".servlet.internal.context",
              ".servlet.internal.async",
              ".servlet.internal.session",
              ".servlet.internal.request",
              ".servlet.internal.websocket"),
          List.of(
              ".toolbar",
              ".toolbar.internal",
              ".toolbar.internal.recording",
              ".toolbar.internal.panel",
              ".toolbar.internal.panels.audit",
              ".toolbar.internal.panels.components",
              ".toolbar.internal.panels.context",
              ".toolbar.internal.panels.exception",
              ".toolbar.internal.panels.logs",
              ".toolbar.internal.panels.request",
              ".toolbar.internal.panels.sql",
              ".toolbar.internal.panels.threads",
              ".toolbar.internal.panels.timer",
              ".toolbar.internal.panels.versions",
              ".toolbar.internal.routes",
              ".toolbar.internal.http",
              ".toolbar.internal.servlet"),
          List.of(
              ".jakarta",
              ".junit",
              ".kotlin",
              ".log4j2",
              ".log4j2.internal",
              ".mcp.internal",
              ".micrometer",
              ".micrometer.internal",
              ".opentelemetry",
              ".slf4j"),
          List.of(".baggage", ".baggage.kafka"),
          List.of(".grpc", ".grpc.internal", ".reactor"),
          List.of(
              ".spring",
              ".spring.internal",
              ".spring.internal.beans",
              ".spring.internal.bridges",
              ".spring.internal.executors",
              ".spring.internal.lifespan",
              ".spring.internal.toolbar",
              ".spring.internal.transports",
              ".spring.internal.hosts.actuator",
              ".spring.internal.hosts.breakers",
              ".spring.internal.hosts.cache",
              ".spring.internal.hosts.cloudstream",
              ".spring.internal.hosts.dbscheduler",
              ".spring.internal.hosts.grpc",
              ".spring.internal.hosts.integration",
              ".spring.internal.hosts.jobrunr",
              ".spring.internal.hosts.kafkastreams",
              ".spring.internal.hosts.modulith",
              ".spring.internal.hosts.quartz",
              ".spring.internal.hosts.rabbit",
              ".spring.internal.hosts.clients",
              ".spring.internal.hosts.feign",
              ".spring.internal.hosts.jdbc",
              ".spring.internal.hosts.jms",
              ".spring.internal.hosts.kafka",
              ".spring.internal.hosts.mvc",
              ".spring.internal.hosts.reactor",
              ".spring.internal.hosts.security",
              ".spring.internal.hosts.servlet",
              ".spring.internal.hosts.session",
              ".spring.internal.hosts.tests",
              ".spring.internal.hosts.webflux",
              ".spring.internal.hosts.websocket"));

  static final JavaClasses LIBRARIES =
      new ClassFileImporter()
          .importPackages("dev.ambit")
          .that(
              DescribedPredicate.not(
                  JavaClass.Predicates.resideInAnyPackage(
                      "dev.ambit.checks",
                      "dev.ambit.agent.asm..",
                      "dev.ambit.mcp.shaded..",
                      "dev.ambit.toolbar.internal.asm..",
                      "dev.ambit.toolbar.internal.jackson..",
                      "dev.ambit.testing")));

  static String[] packages(int from, int to, String... others) {
    return Stream.concat(
            MODULES.subList(from, to).stream()
                .flatMap(List::stream)
                .map(name -> "dev.ambit" + name),
            Stream.of(others))
        .toArray(String[]::new);
  }

  @Test
  void everyPackageHasItsPlace() {
    assertThat(LIBRARIES.stream().map(JavaClass::getPackageName).distinct())
        .containsExactlyInAnyOrder(packages(0, MODULES.size()));
  }

  @Test
  void modulesDependOnlyOnThoseBelowThem() {
    for (int above = 1; above < MODULES.size(); above++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(0, above))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(above, MODULES.size()))
          .check(LIBRARIES);
    }
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(LIBRARIES);
  }

  @Test
  void theCoreNeedsOnlyTheJdk() {
    classes()
        .that()
        .resideInAnyPackage(packages(0, 1))
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(packages(0, 1, "java..", "org.jspecify.."))
        .check(LIBRARIES);
  }

  @Test
  void onlyTheEngineAndTheAgentKeepThreadLocals() {
    noClasses()
        .that()
        .doNotHaveFullyQualifiedName("dev.ambit.Cells")
        .and()
        .resideOutsideOfPackage("dev.ambit.agent..")
        // These are given a user's thread-local to carry.
        .and()
        .haveNameNotMatching(
            ".*\\.(Bridges|ThreadLocalBridge|ThreadLocalNames|SpringState|TaskValues.*|SpringHolder|AllowedBaggage.Builder)")
        .should()
        .dependOnClassesThat()
        .areAssignableTo(ThreadLocal.class)
        .check(LIBRARIES);
  }

  @Test
  void noPublicSignatureShowsAnInternalType() {
    assertThat(
            LIBRARIES.stream()
                .filter(
                    type ->
                        type.getModifiers().contains(JavaModifier.PUBLIC)
                            && !type.getPackageName().contains(".internal"))
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(unit -> unit.getModifiers().contains(JavaModifier.PUBLIC))
                .map(JavaCodeUnit::getAllInvolvedRawTypes)
                .flatMap(Set::stream)
                .map(JavaClass::getPackageName))
        .contains("dev.ambit")
        .doesNotContain("dev.ambit.internal");
  }
}
