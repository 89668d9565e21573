package dev.ambit.spring.internal.executors;

import dev.ambit.common.internal.ApplicationCode;
import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.Mocks;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.lifespan.Boundaries;
import dev.ambit.spring.internal.lifespan.FailedWork;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.event.SimpleApplicationEventMulticaster;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.SyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.util.ClassUtils;
import org.springframework.util.ErrorHandler;

/**
 * Has each executor and scheduler carry context. Spring's two usual executors stay the objects that
 * they are. Any other is replaced by a stand-in with the same types.
 */
public final class ExecutorBeans implements BeanHook {
  /** A server's threads and event loops serve everybody. */
  private static final Pattern SERVERS =
      Pattern.compile(
          "(org\\.(eclipse\\.jetty|apache\\.(tomcat|catalina)|xnio)|io\\.(netty|vertx|undertow))\\..*");

  private static final String OUTSIDE =
      "is covered. Ambit clears the worker and sets its state, and then any decorator runs";
  private static final String INSIDE =
      "is covered. Its own wrappers run first, and Ambit adds what they have not set";

  private final ConfigurableListableBeanFactory beans;
  private final AmbitProperties.TaskExecutors settings;
  private final @Nullable Boundaries jobs;
  private final Coverage coverage;

  /** The executors that need nothing more. */
  private final Set<Object> settled =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  /** Looks again at the decorators that the application may have replaced. */
  private final Queue<Runnable> atStart = new ConcurrentLinkedQueue<>();

  private volatile boolean started;

  ExecutorBeans(ConfigurableListableBeanFactory beans, AmbitProperties properties) {
    this.beans = beans;
    settings = properties.taskExecutors();
    jobs = properties.boundaries().scheduled() ? Boundaries.of(beans) : null;
    coverage = Coverage.of(beans);
  }

  @Override
  public Object adopt(Object bean, String name) {
    if (bean instanceof SimpleApplicationEventMulticaster events
        && PrivateMember.method(
                    SimpleApplicationEventMulticaster.class,
                    "getTaskExecutor",
                    "events get context only on executor beans")
                .get(events)
            instanceof Executor given) {
      events.setTaskExecutor(cover(given, name + "'s own"));
    }
    if (!(bean instanceof Executor || bean instanceof TaskScheduler)
        || needsNothing(bean, name)
        || coverInPlace(bean, name)) {
      return bean;
    }
    Object standIn = StandIns.of(bean, submissions(bean, name));
    if (standIn == null) {
      coverage.warn(
          "executor",
          name,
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

  /** Such a pool has no threads yet, and is shown again once it has. */
  @Override
  public Object adoptEarly(Object bean, String name) {
    return bean instanceof ThreadPoolTaskExecutor ? bean : adopt(bean, name);
  }

  @Override
  public void adoptMock(Object mock, String name) {
    if (mock instanceof Executor && !needsNothing(mock, name) && !coverInPlace(mock, name)) {
      coverage.note("executor", name, "is left as it is: it is a test's mock or spy");
    }
  }

  @Override
  public void started() {
    started = true;
    for (Runnable check = atStart.poll(); check != null; check = atStart.poll()) {
      check.run();
    }
    Map.of("detached", settings.detached(), "excluded", settings.excluded())
        .forEach(
            (property, names) ->
                names.stream()
                    .filter(name -> !beans.containsBeanDefinition(name))
                    .forEach(
                        name ->
                            coverage.warn(
                                "executor",
                                name,
                                "ambit.task-executors.%s names '%s', which is no bean here. Give the executor's bean name, not an alias."
                                    .formatted(property, name))));
  }

  /** Returns an executor for Spring's own use, which may not be a bean, that carries context. */
  public Executor cover(Executor executor, String name) {
    if (Mocks.isOne(executor)
        ? settings.excluded().contains(name)
        : needsNothing(executor, name) || coverInPlace(executor, name)) {
      return executor;
    }
    return (Executor) StandIns.ofInterfaces(executor, submissions(executor, name));
  }

  private boolean needsNothing(Object executor, String name) {
    if (executor instanceof StandIns.StandIn
        || settled.contains(executor)
        || settled.contains(AopProxyUtils.getSingletonTarget(executor))) {
      return true;
    }
    String type = executor.getClass().getName();
    String why =
        settings.excluded().contains(name)
            ? "ambit.task-executors.excluded lists it"
            : executor.getClass() == SyncTaskExecutor.class && !settings.detached().contains(name)
                ? "it runs each task on the thread that submits it"
                : type.startsWith("dev.ambit.scope.")
                        || (type.startsWith("dev.ambit.concurrent.")
                            && executor.toString().startsWith("detached("))
                    ? "it is a wrapper of Ambit's"
                    : Stream.<Class<?>>iterate(
                                executor.getClass(), Objects::nonNull, Class::getSuperclass)
                            .anyMatch(each -> SERVERS.matcher(each.getName()).matches())
                        ? "it runs a server's own work"
                        : null;
    if (why != null) {
      settled.add(executor);
      coverage.note("executor", name, "is left as it is: " + why);
    }
    return why != null;
  }

  private boolean coverInPlace(Object bean, String name) {
    Object executor = Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(bean), bean);
    boolean covered =
        executor instanceof ThreadPoolTaskExecutor pool
            ? coverPool(pool, name)
            : executor instanceof SimpleAsyncTaskExecutor threads
                && !(executor instanceof TaskScheduler)
                && decorate(threads, name);
    Object beneath = SecurityWrappers.beneath(executor);
    if (beneath != executor && !Mocks.isOne(executor)) {
      if (settings.detached().contains(name)
          || !(needsNothing(beneath, name) || coverInPlace(beneath, name))) {
        SecurityWrappers.with(executor, StandIns.ofInterfaces(beneath, submissions(beneath, name)));
      }
      covered = true;
    }
    if (covered) {
      settled.add(executor);
    }
    return covered;
  }

  /**
   * Stands in for the JDK's pool inside it, which is given each task before a future hides its
   * class.
   */
  private boolean coverPool(ThreadPoolTaskExecutor executor, String name) {
    PrivateMember inner =
        PrivateMember.field(
            ThreadPoolTaskExecutor.class,
            "threadPoolExecutor",
            ThreadPoolExecutor.class,
            "such a bean is replaced by a subclass");
    if (!(inner.get(executor) instanceof ThreadPoolExecutor pool)) {
      return false;
    }
    if (pool instanceof StandIns.StandIn) {
      return true;
    }
    UsersDecorator users = new UsersDecorator(executor, ThreadPoolTaskExecutor.class);
    // A spy's pool applies the decorator of the object that was copied.
    boolean takesOver = users.canBeRead() && !Mocks.isOne(executor);
    Arrival arrival =
        takesOver && !setsWorkersUp(executor, pool.getThreadFactory())
            ? Arrival.REPLACING
            : Arrival.ADDING;
    Carrier carrier =
        carrier(
            name, TaskWrappers.of(executor, pool, true), true, settings.strictFutures(), arrival);
    Supplier<@Nullable TaskDecorator> decorator = () -> takesOver ? users.takeOver() : null;
    Consumer<ThreadPoolExecutor> standIn =
        made ->
            inner.set(
                executor,
                StandIns.as(
                    ThreadPoolExecutor.class,
                    made,
                    new Submissions(made, carrier, arrival, null, decorator)));
    standIn.accept(pool);
    if (takesOver) {
      users.replaceWith(
          task -> {
            if (inner.get(executor) instanceof ThreadPoolExecutor made
                && !(made instanceof StandIns.StandIn)) {
              // The application has called initialize() again.
              standIn.accept(made);
              return users.carry(task, carrier, arrival);
            }
            return users.applyUnlessCarried(task);
          });
    }
    return true;
  }

  /**
   * Tells whether code of the application's runs on a worker before its task, and so may have set
   * it up.
   */
  private static boolean setsWorkersUp(Object executor, @Nullable ThreadFactory threads) {
    return CodeRole.isThirdParty(ClassUtils.getUserClass(executor))
        || (threads != null && ApplicationCode.contains(threads.getClass()));
  }

  private boolean decorate(SimpleAsyncTaskExecutor executor, String name) {
    UsersDecorator users = new UsersDecorator(executor, SimpleAsyncTaskExecutor.class);
    if (!users.canBeRead()) {
      return false;
    }
    if (!settled.contains(executor)) {
      Arrival arrival =
          !Mocks.isOne(executor) && setsWorkersUp(executor, executor.getThreadFactory())
              ? Arrival.ADDING
              : Arrival.REPLACING;
      Carrier carrier =
          carrier(
              name, TaskWrappers.of(executor, null, true), true, settings.strictFutures(), arrival);
      users.replaceWith(task -> users.carry(task, carrier, arrival));
      if (!started) {
        atStart.add(users::takeOver);
      }
    }
    return true;
  }

  private Submissions submissions(Object executor, String name) {
    // Executors.unconfigurableExecutorService may hide any executor.
    boolean plain =
        StandIns.isJdks(executor.getClass())
            && !executor.getClass().getName().endsWith("$DelegatedExecutorService")
            && !Proxy.isProxyClass(executor.getClass());
    ThreadPoolExecutor pool =
        executor instanceof ThreadPoolExecutor own && !Mocks.isOne(own) ? own : null;
    Arrival arrival =
        plain && !setsWorkersUp(executor, pool == null ? null : pool.getThreadFactory())
            ? Arrival.REPLACING
            : Arrival.ADDING;
    Carrier carrier = carrier(name, TaskWrappers.of(executor, pool, plain), plain, true, arrival);
    return new Submissions(pool, carrier, arrival, jobsOn(executor), () -> null);
  }

  private Carrier carrier(
      String name,
      Supplier<TaskWrappers> wrappers,
      boolean runsTasksItself,
      boolean strict,
      Arrival arrival) {
    boolean detached = settings.detached().contains(name);
    coverage.note(
        "executor",
        name,
        detached
            ? "gives its tasks no context: ambit.task-executors.detached lists it"
            : arrival == Arrival.REPLACING ? OUTSIDE : INSIDE);
    return new Carrier(beans, name, wrappers, runsTasksItself, detached, strict);
  }

  /**
   * Spring's schedulers handle a job's failure outside it, and have no getter for their handler.
   */
  private @Nullable UnaryOperator<Runnable> jobsOn(Object scheduler) {
    Boundaries boundaries = jobs;
    if (boundaries == null) {
      return null;
    }
    if (!(scheduler instanceof ThreadPoolTaskScheduler
        || scheduler instanceof SimpleAsyncTaskScheduler)) {
      return task -> JobRun.of(boundaries, task, false);
    }
    PrivateMember handler =
        PrivateMember.field(
            scheduler.getClass(),
            "errorHandler",
            ErrorHandler.class,
            "a failed job's log line lacks its MDC");
    return task -> {
      ErrorHandler own = (ErrorHandler) handler.get(scheduler);
      if (own != null) {
        handler.set(scheduler, FailedWork.shownTo(ErrorHandler.class, own));
      }
      return JobRun.of(boundaries, task, own == null && handler.exists());
    };
  }
}
