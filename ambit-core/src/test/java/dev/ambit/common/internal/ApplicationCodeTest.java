package dev.ambit.common.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApplicationCodeTest {
  @Test
  void aClassFromAFolderIsTheApplicationsAndOneFromAJarOnlyIfItsPackageIsAdded() {
    assertThat(ApplicationCode.contains(getClass())).isTrue();
    assertThat(ApplicationCode.contains(java.sql.Driver.class)).isFalse();
    assertThat(ApplicationCode.contains(org.awaitility.Awaitility.class)).isFalse();
    ApplicationCode.add("org.awaitility.");
    assertThat(ApplicationCode.contains(org.awaitility.Awaitility.class)).isTrue();
    ApplicationCode.remove("org.awaitility.");
    assertThat(ApplicationCode.contains(org.awaitility.Awaitility.class)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "com.acme.shop.Main, com.acme.",
    "io.github.acme.shop.Main, io.github.acme.",
    "uk.co.acme.shop.Main, uk.co.acme.",
    "com.hp.shop.Main, com.hp.",
    "org.apache.shop.web.Main, org.apache.shop.",
    "shop.web.Main, shop.",
    "Main, ''"
  })
  void anOrganisationIsNeverANameThatManyPublishUnder(String type, String organisation) {
    assertThat(ApplicationCode.organisationOf(type)).isEqualTo(organisation);
  }
}
