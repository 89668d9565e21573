package dev.ambit.spring.internal;

import dev.ambit.boundary.internal.Boundary;
import dev.ambit.lifespan.RunningLifespan;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;

/**
 * Finds the application's boundary late, for post-processors, which are made before its lifespan.
 */
public final class Boundaries {
  private Boundaries() {}

  public static Supplier<Boundary> of(BeanFactory beans) {
    return SingletonSupplier.of(
            () -> new Boundary(beans.getBean("ambitLifespan", RunningLifespan.class)))
        ::obtain;
  }
}
