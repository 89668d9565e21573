package dev.ambit.spring.internal.hosts.jdbc;

import static java.util.Objects.requireNonNull;

import dev.ambit.Operation;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.toolbar.Recorder;
import dev.ambit.toolbar.Recording;
import dev.ambit.toolbar.internal.recording.Strays;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;

/**
 * Has each data source bean's queries recorded. The bean keeps its class, so injection by that
 * still works.
 */
final class WatchedDataSources implements BeanHook {
  /** These pass on to other data sources, whose queries would be recorded twice. */
  private static final Set<String> FRONTS =
      Set.of("DelegatingDataSource", "AbstractRoutingDataSource");

  private final Supplier<Object> recorder;
  private final List<Supplier<DataSource>> found = new CopyOnWriteArrayList<>();

  private final Coverage coverage;

  WatchedDataSources(BeanFactory beans) {
    // This gives something else if the application's own toolbar is off.
    recorder = () -> beans.getBean("ambitRecorder");
    coverage = Coverage.of(beans);
  }

  /** Sets the watching up, so that the first request is not charged for that. */
  @Override
  public void started() {
    found.forEach(watched -> requireNonNull(watched.get()));
  }

  @Override
  public Object adopt(Object bean, String name) {
    if (Stream.of(bean.getClass().getInterfaces())
        .anyMatch(type -> type.getSimpleName().equals("DataSourcePoolMetadataProvider"))) {
      return StandIns.ofInterfaces(bean, WatchedDataSources::askOfThePoolItself);
    }
    if (!(bean instanceof DataSource dataSource)
        || Stream.<Class<?>>iterate(bean.getClass(), Objects::nonNull, Class::getSuperclass)
            .anyMatch(type -> FRONTS.contains(type.getSimpleName()))) {
      return bean;
    }
    // The toolbar is asked for late, since one of its panels may need this very bean.
    Supplier<DataSource> watched =
        SingletonSupplier.of(
                () -> recorder.get() instanceof Recorder on ? on.watch(dataSource) : dataSource)
            ::obtain;
    found.add(watched);
    coverage.note("data source", name, "has its queries recorded for the toolbar");
    ProxyFactory proxy = new ProxyFactory(bean);
    proxy.setProxyTargetClass(!Modifier.isFinal(bean.getClass().getModifiers()));
    proxy.addAdvice(
        (MethodInterceptor)
            call ->
                call.getMethod().getName().equals("getConnection")
                        && (Recording.current().isPresent() || Strays.arePossibleHere())
                    ? AopUtils.invokeJoinpointUsingReflection(
                        watched.get(),
                        DataSource.class.getMethod(
                            "getConnection", call.getMethod().getParameterTypes()),
                        call.getArguments())
                    : call.proceed());
    return proxy.getProxy(bean.getClass().getClassLoader());
  }

  /** Actuator reads a pool's figures from its fields, which a proxy does not have. */
  private static @Nullable Object askOfThePoolItself(
      java.lang.reflect.Method method,
      @Nullable Object[] arguments,
      Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    if (arguments.length == 1 && arguments[0] instanceof DataSource asked) {
      arguments[0] = poolBehind(asked);
    }
    return call.call();
  }

  private static Object poolBehind(Object dataSource) {
    Object behind = AopProxyUtils.getSingletonTarget(dataSource);
    if (behind == null
        && Stream.<Class<?>>iterate(dataSource.getClass(), Objects::nonNull, Class::getSuperclass)
            .anyMatch(type -> type.getSimpleName().equals("DelegatingDataSource"))) {
      behind = new BeanWrapperImpl(dataSource).getPropertyValue("targetDataSource");
    }
    return behind == null ? dataSource : poolBehind(behind);
  }
}
