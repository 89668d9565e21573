package dev.ambit.baggage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.Context;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

/** Listed thread-locals and MDC keys. */
class ThreadStateTest {
  static final ThreadLocal<String> TENANT = new ThreadLocal<>();
  static final AllowedBaggage BAGGAGE =
      AllowedBaggage.builder().allow("tenant", TENANT).allowMdc("order").build();

  @Test
  void theyAreReadForTheWorkAloneAndWrittenAgain() {
    Context inbound = BAGGAGE.extract(Context.empty(), List.of("tenant=acme,order=7%0A8,other=x"));
    assertThat(Arrays.asList(TENANT.get(), MDC.get("order"))).containsOnlyNulls();

    inbound.run(
        () -> {
          assertThat(List.of(TENANT.get(), MDC.get("order"))).containsExactly("acme", "78");
          assertThat(BAGGAGE.inject(List.of())).contains("tenant=acme,order=78");
        });

    assertThat(Arrays.asList(TENANT.get(), MDC.get("order"))).containsOnlyNulls();
  }
}
