package dev.ambit.spring.internal.executors;

import static java.util.Objects.requireNonNull;

import dev.ambit.boundary.internal.Boundary;
import dev.ambit.hold.internal.SharedSetUp;
import dev.ambit.internal.Log;
import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.spring.internal.Boundaries;
import dev.ambit.spring.internal.Fields;
import dev.ambit.spring.internal.StandIns;
import java.lang.reflect.Field;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.context.Lifecycle;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.SyncTaskExecutor;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/**
 * Has every executor carry the context and hold the scopes. Spring's two usual ones are decorated,
 * around any decorator that they have; a decorator bean would not do, since Boot 3 applies none if
 * there are two. Any other is replaced by a stand-in with the same types.
 */
final class ExecutorBeans
    implements SmartInstantiationAwareBeanPostProcessor, SmartInitializingSingleton {
  /** A server's threads and event loops serve everybody. */
  private static final Pattern SERVERS =
      Pattern.compile(
          "(org\\.(eclipse\\.jetty|apache\\.(tomcat|catalina)|xnio)|io\\.(netty|vertx|undertow))\\..*");

  private final AmbitProperties.TaskExecutors settings;
  private final @Nullable Supplier<Boundary> jobs;

  /** The executors that need nothing more. */
  private final Set<Object> settled =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  /** Those that were handed out early, in a circular reference, and must not be replaced again. */
  private final Set<String> early = ConcurrentHashMap.newKeySet();

  /** Those whose decorator the application may yet replace. */
  private final List<CarryingDecorator> decorators = new CopyOnWriteArrayList<>();

  private volatile boolean started;

  ExecutorBeans(ConfigurableListableBeanFactory beans, AmbitProperties properties) {
    settings = properties.taskExecutors();
    requireBeans(beans, "detached", settings.detached());
    requireBeans(beans, "excluded", settings.excluded());
    jobs = properties.boundaries().scheduled() ? Boundaries.of(beans) : null;
  }

  private static void requireBeans(
      ConfigurableListableBeanFactory beans, String property, List<String> names) {
    for (String name : names) {
      if (!beans.containsBeanDefinition(name)) {
        throw new IllegalArgumentException(
            "ambit.task-executors.%s names '%s', which is no bean. Give the executor's bean name, not an alias."
                .formatted(property, name));
      }
    }
  }

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (settings.excluded().contains(name)) {
      settled.add(bean);
    } else if (isDecorated(bean)) {
      if (settled.add(bean)) {
        CarryingDecorator decorator =
            new CarryingDecorator(bean, isDetached(name), settings.strictFutures());
        decorator.install();
        decorators.add(decorator);
      }
    } else if (!(bean instanceof Executor || bean instanceof Lifecycle)) {
      coverGivenExecutors(bean);
    }
    return bean;
  }

  private static boolean isDecorated(Object bean) {
    return bean instanceof ThreadPoolTaskExecutor
        || (bean instanceof SimpleAsyncTaskExecutor && !(bean instanceof TaskScheduler));
  }

  @Override
  public Object getEarlyBeanReference(Object bean, String name) {
    return isDecorated(bean) || !early.add(name) ? bean : replaced(bean, name);
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (started && isDecorated(bean)) {
      afterSingletonsInstantiated();
    }
    return early.remove(name) ? bean : replaced(bean, name);
  }

  @Override
  public void afterSingletonsInstantiated() {
    started = true;
    for (CarryingDecorator decorator : List.copyOf(decorators)) {
      decorator.stayOutermost();
      decorators.remove(decorator);
    }
  }

  private Object replaced(Object bean, String name) {
    if (settings.excluded().contains(name)) {
      settled.add(bean);
    }
    if (!(bean instanceof Executor || bean instanceof TaskScheduler) || isSettled(bean)) {
      return bean;
    }
    if (coverBeneathSecurity(bean, isDetached(name))) {
      settled.add(bean);
      return bean;
    }
    Object standIn = StandIns.of(bean, submissions(bean, isDetached(name)));
    if (standIn == null) {
      Log.warn(
          "Tasks that you give to the executor bean '%s' yourself get no context, because its class, %s, is final or has final methods or open fields. Return ContextExecutors.wrap(...) from its @Bean method, or list it in ambit.task-executors.excluded."
              .formatted(name, bean.getClass().getName()));
      if (settings.detached().contains(name)) {
        settled.add(bean);
      }
      return bean;
    }
    settled.add(standIn);
    return standIn;
  }

  /** Returns an executor for Spring's own use, which may not be a bean, that carries context. */
  Executor cover(Executor executor) {
    return isSettled(executor) || coverBeneathSecurity(executor, SharedSetUp::isInProgress)
        ? executor
        : (Executor)
            StandIns.ofInterfaces(executor, submissions(executor, SharedSetUp::isInProgress));
  }

  /**
   * Spring Security's executors may run every task as one fixed user. So the context is entered
   * outside their wrapper, by covering the executor that they pass tasks to.
   */
  private boolean coverBeneathSecurity(Object executor, BooleanSupplier detached) {
    if (!executor
        .getClass()
        .getName()
        .matches("org\\.springframework\\.security\\..*\\.DelegatingSecurityContext\\w+")) {
      return false;
    }
    Object beneath = requireNonNull(Fields.get(executor, "delegate"));
    if (!isSettled(beneath) || detached.getAsBoolean()) {
      Fields.set(
          executor, "delegate", StandIns.ofInterfaces(beneath, submissions(beneath, detached)));
    }
    return true;
  }

  /**
   * Covers what was passed to a Spring component's setTaskExecutor or the like. A component with a
   * lifecycle, such as a listener container, runs its own loops there, and is not given to this.
   */
  private void coverGivenExecutors(Object component) {
    for (Class<?> type = component.getClass(); type != null; type = type.getSuperclass()) {
      if (type.getName().startsWith("org.springframework.")) {
        for (String name : List.of("taskExecutor", "executor", "asyncExecutor")) {
          Field field = declaredField(type, name);
          if (field != null
              && field.getType().isInterface()
              && Fields.get(component, name) instanceof Executor given
              && !(given instanceof SyncTaskExecutor)) {
            Fields.set(component, name, cover(given));
          }
        }
      }
    }
  }

  private static @Nullable Field declaredField(Class<?> type, String name) {
    try {
      Field field = type.getDeclaredField(name);
      return java.lang.reflect.Modifier.isStatic(field.getModifiers()) ? null : field;
    } catch (NoSuchFieldException | LinkageError none) {
      return null;
    }
  }

  private boolean isSettled(Object executor) {
    String type = executor.getClass().getName();
    return executor instanceof StandIns.StandIn
        || settled.contains(executor)
        || settled.contains(AopProxyUtils.getSingletonTarget(executor))
        || type.startsWith("dev.ambit.scope.")
        || (type.startsWith("dev.ambit.concurrent.") && executor.toString().startsWith("detached("))
        || Stream.<Class<?>>iterate(executor.getClass(), Objects::nonNull, Class::getSuperclass)
            .anyMatch(each -> SERVERS.matcher(each.getName()).matches());
  }

  private BooleanSupplier isDetached(String name) {
    return settings.detached().contains(name) ? () -> true : SharedSetUp::isInProgress;
  }

  private Submissions submissions(Object executor, BooleanSupplier detached) {
    return new Submissions(executor, detached, jobs);
  }
}
