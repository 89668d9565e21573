package com.acme.audited;

import dev.ambit.junit.AmbitExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** Runs a user's tests, and prints which fail. */
final class UsersTests {
  private UsersTests() {}

  @ExtendWith(AmbitExtension.class)
  static class Cases {
    @Test
    void first() throws Exception {
      Faults.lostOnAPool();
    }

    @Test
    void sound() throws Exception {
      LookAlikes.soundDecorator();
    }

    @Test
    void again() throws Exception {
      Faults.lostOnAPool();
    }
  }

  public static void main(String[] arguments) {
    SummaryGeneratingListener results = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(DiscoverySelectors.selectClass(Cases.class))
                .build(),
            results);
    results
        .getSummary()
        .getFailures()
        .forEach(
            failure ->
                System.out.println(
                    "FAILED "
                        + failure.getTestIdentifier().getDisplayName()
                        + " "
                        + failure.getException().getMessage().contains("Faults#TENANT")));
    System.exit(0);
  }
}
