package dev.ambit.benchmarks.scope;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.RequestScope;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Spring's request scope. Beans are asked for by name, its fastest way, and the request is reused.
 */
public class SpringBenchmark extends Workload {
  private final GenericApplicationContext spring = new GenericApplicationContext();
  private final MockHttpServletRequest request = new MockHttpServletRequest();

  public SpringBenchmark() {
    spring.getBeanFactory().registerScope("request", new RequestScope());
    COMPONENTS.forEach(
        type -> spring.registerBean(type.getName(), type, bean -> bean.setScope("request")));
    spring.refresh();
  }

  @Override
  AutoCloseable open() {
    ServletRequestAttributes attributes = new ServletRequestAttributes(request);
    RequestContextHolder.setRequestAttributes(attributes);
    return () -> {
      RequestContextHolder.resetRequestAttributes();
      attributes.requestCompleted();
      request.clearAttributes();
    };
  }

  @Override
  <T> T get(Class<T> type) {
    return spring.getBean(type.getName(), type);
  }

  /** Spring keeps beans in the request's attributes, so this counts that map too. */
  Object idleScope() {
    RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(request));
    Map<String, Object> attributes = new ConcurrentHashMap<>();
    attributes.put(First.class.getName(), get(First.class));
    request.clearAttributes();
    return Map.entry(RequestContextHolder.currentRequestAttributes(), attributes);
  }
}
