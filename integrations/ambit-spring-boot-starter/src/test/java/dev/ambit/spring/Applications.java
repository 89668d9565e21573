package dev.ambit.spring;

import dev.ambit.ContextVar;
import dev.ambit.Operation;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.lifespan.RunningLifespan;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;

/** What the starter's tests share. */
final class Applications {
  static final ApplicationContextRunner PLAIN =
      new ApplicationContextRunner()
          .withConfiguration(AutoConfigurations.of(AmbitAutoConfiguration.class));
  static final WebApplicationContextRunner WEB =
      new WebApplicationContextRunner()
          .withConfiguration(AutoConfigurations.of(AmbitAutoConfiguration.class));
  static final ContextVar<String> ID = ContextVar.withDefault("id", "nobody");

  private Applications() {}

  /** Runs {@code body} as a unit of work, with {@link #ID} bound. */
  static <R> R request(BeanFactory beans, String id, Operation<R, Exception> body)
      throws Exception {
    return new Boundary(beans.getBean(RunningLifespan.class))
        .enter(id)
        .callAndClose(() -> ID.callWith(id, body));
  }

  static String login() {
    Authentication login = SecurityContextHolder.getContext().getAuthentication();
    return login == null ? "nobody" : login.getName();
  }
}
