package dev.ambit.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ApplicationCodeTest {
  @Test
  void aClassFromAFolderIsTheApplicationsAndOneFromAJarOnlyIfItsPackageIsAdded() {
    assertThat(ApplicationCode.contains(getClass())).isTrue();
    assertThat(ApplicationCode.contains(java.sql.Driver.class)).isFalse();
    assertThat(ApplicationCode.contains(org.awaitility.Awaitility.class)).isFalse();
    ApplicationCode.addOrganisationOf("org.awaitility.shop");
    assertThat(ApplicationCode.contains(org.awaitility.Awaitility.class)).isTrue();
  }
}
