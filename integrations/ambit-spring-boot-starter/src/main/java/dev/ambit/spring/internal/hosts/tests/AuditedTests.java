package dev.ambit.spring.internal.hosts.tests;

import dev.ambit.overdue.internal.Audit;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestExecutionListener;

/**
 * Fails a test during which the agent's audit finds a fault, if ambit.audit.fail-tests is set.
 * Spring's test framework makes it.
 */
public final class AuditedTests implements TestExecutionListener {
  private static final String CHECK = AuditedTests.class.getName();

  public AuditedTests() {}

  @Override
  public void beforeTestMethod(TestContext test) {
    if (test.hasApplicationContext()
        && Binder.get(test.getApplicationContext().getEnvironment())
            .bind("ambit.audit.fail-tests", Boolean.class)
            .orElse(false)) {
      if (!Audit.isOn()) {
        throw new IllegalStateException(
            "ambit.audit.fail-tests is set, but the audit is off, so no test could fail. Run the tests with -javaagent:ambit-agent.jar=audit.");
      }
      test.setAttribute(CHECK, Audit.duringATest());
    }
  }

  @Override
  public void afterTestMethod(TestContext test) {
    if (test.removeAttribute(CHECK) instanceof Runnable check) {
      check.run();
    }
  }
}
