package dev.ambit.spring.internal.hosts.session;

import dev.ambit.spring.internal.BeanHook;
import java.lang.reflect.Method;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.session.SessionRepository;
import org.springframework.session.events.AbstractSessionEvent;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Keeps a store from announcing a forwarding record as a session that has begun or ended. */
record ForwardingEvents(ApplicationEventPublisher application) implements BeanHook {
  @Override
  public Object adopt(Object bean, String name) {
    // The stores that publish events share this setter, but no interface for it.
    Method setter =
        bean instanceof SessionRepository<?>
            ? ClassUtils.getMethodIfAvailable(
                bean.getClass(), "setApplicationEventPublisher", ApplicationEventPublisher.class)
            : null;
    if (setter != null) {
      ApplicationEventPublisher others =
          event -> {
            if (!(event instanceof AbstractSessionEvent about
                && SessionStore.isForwardingRecord(about.getSession()))) {
              application.publishEvent(event);
            }
          };
      ReflectionUtils.invokeMethod(setter, bean, others);
    }
    return bean;
  }
}
