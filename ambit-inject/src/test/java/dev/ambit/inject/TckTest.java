package dev.ambit.inject;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Logged;
import java.util.Collections;
import org.atinject.tck.Tck;
import org.atinject.tck.auto.Car;
import org.atinject.tck.auto.Convertible;
import org.atinject.tck.auto.Drivers;
import org.atinject.tck.auto.DriversSeat;
import org.atinject.tck.auto.Engine;
import org.atinject.tck.auto.FuelTank;
import org.atinject.tck.auto.Seat;
import org.atinject.tck.auto.Tire;
import org.atinject.tck.auto.V8Engine;
import org.atinject.tck.auto.accessories.Cupholder;
import org.atinject.tck.auto.accessories.SpareTire;
import org.junit.jupiter.api.Test;

class TckTest {
  @Test
  void theJakartaSuitePassesWithPrivateInjection() {
    try (Logged logged = new Logged();
        Container container =
            Container.builder()
                .add(Seat.class, Cupholder.class)
                .bind(Car.class)
                .in("prototype")
                .to(Convertible.class)
                .bind(Seat.class)
                .qualifiedBy(Drivers.class)
                .in("prototype")
                .to(DriversSeat.class)
                .bind(Engine.class)
                .in("prototype")
                .to(V8Engine.class)
                .bind(Tire.class)
                .in("prototype")
                .to(Tire.class)
                .bind(Tire.class)
                .named("spare")
                .in("prototype")
                .to(SpareTire.class)
                .bind(SpareTire.class)
                .in("prototype")
                .to(SpareTire.class)
                .bind(FuelTank.class)
                .in("prototype")
                .to(FuelTank.class)
                .build()) {
      junit.framework.TestResult result = new junit.framework.TestResult();
      Tck.testsFor(container.get(Car.class), false, true).run(result);
      assertThat(Collections.list(result.failures())).isEmpty();
      assertThat(Collections.list(result.errors())).isEmpty();
      assertThat(result.runCount()).isEqualTo(50);
      assertThat(logged.messages())
          .isNotEmpty()
          .allMatch(message -> message.contains("is static, so it is not injected"));
    }
  }
}
