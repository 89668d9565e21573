package dev.ambit.benchmarks.proxy;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Spring's proxy for a {@code @RequestScope} bean. */
@State(Scope.Thread)
public class SpringBenchmark {
  private final Counter proxy;

  /** The one bean. */
  public static class Beans {
    @Bean
    @RequestScope
    public Counter counter() {
      return new Counter();
    }
  }

  public SpringBenchmark() {
    AnnotationConfigApplicationContext spring = new AnnotationConfigApplicationContext();
    spring
        .getBeanFactory()
        .registerScope("request", new org.springframework.web.context.request.RequestScope());
    spring.register(Beans.class);
    spring.refresh();
    proxy = spring.getBean(Counter.class);
  }

  @Setup(Level.Iteration)
  public void bind() {
    RequestContextHolder.setRequestAttributes(
        new ServletRequestAttributes(new MockHttpServletRequest()));
  }

  @Benchmark
  public int call() {
    return proxy.next();
  }
}
