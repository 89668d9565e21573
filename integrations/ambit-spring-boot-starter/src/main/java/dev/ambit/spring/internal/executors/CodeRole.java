package dev.ambit.spring.internal.executors;

import dev.ambit.common.internal.ApplicationCode;
import dev.ambit.spring.internal.StandIns;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.TaskScheduler;

/**
 * What a class does with tasks. It is worked out once for each. The lists here only ever make more
 * tasks carry context.
 */
enum CodeRole {
  /** Passes another's task on, or stands for it: a future, an adapter, an executor. */
  WRAPPER,
  /** Is, or is declared in, an executor that keeps tasks to run them later. */
  QUEUE,
  /** A library's code that hands over one job, which is its caller's. */
  FOR_ITS_CALLER,
  OTHER;

  private static final List<String> WRAPPERS =
      List.of(
          "com.alibaba.ttl.",
          "dev.ambit.Context",
          "dev.ambit.concurrent.",
          "dev.ambit.scope.",
          "dev.ambit.spring.internal.",
          "io.micrometer.",
          "io.opentelemetry.context.",
          "java.lang.Thread",
          "java.util.concurrent.CompletableFuture",
          "java.util.concurrent.Executors",
          "jdk.internal.reflect.", // on Java 17, its generated accessors have a class loader
          "groovy.lang.",
          "kotlin.",
          "org.codehaus.groovy.",
          "org.mockito.",
          "org.springframework.aop.framework.",
          "org.springframework.cglib.",
          "org.springframework.cloud.context.scope.",
          "org.springframework.aop.support.",
          "org.springframework.scheduling.support.",
          "org.springframework.security.concurrent.",
          "org.springframework.util.");

  private static final List<String> FOR_THEIR_CALLERS =
      List.of(
          AsyncCall.class.getName(),
          AsyncMethods.class.getName(),
          JobRun.class.getName(),
          "com.github.benmanes.caffeine.cache.CacheLoader",
          "com.github.benmanes.caffeine.cache.LocalAsyncCache",
          "org.springframework.aop.interceptor.Async",
          "org.springframework.batch.",
          "org.springframework.context.event.",
          "org.springframework.graphql.data.method.",
          "org.springframework.integration.aggregator.",
          "org.springframework.integration.dispatcher.",
          "org.springframework.integration.gateway.",
          "org.springframework.messaging.support.ExecutorSubscribableChannel",
          "org.springframework.scheduling.aspectj.",
          "org.springframework.web.context.request.async.",
          "org.springframework.web.servlet.");

  private static final ClassValue<CodeRole> KNOWN =
      new ClassValue<>() {
        @Override
        protected CodeRole computeValue(Class<?> type) {
          String name = type.getName();
          if (FOR_THEIR_CALLERS.stream().anyMatch(name::startsWith)) {
            return FOR_ITS_CALLER;
          }
          if (WRAPPERS.stream().anyMatch(name::startsWith)
              || Proxy.isProxyClass(type)
              || StandIns.StandIn.class.isAssignableFrom(type)
              || (org.springframework.aop.SpringProxy.class.isAssignableFrom(type)
                  && Executor.class.isAssignableFrom(type))) {
            return WRAPPER;
          }
          try {
            Class<?> executor = executorAround(type);
            if (executor != null) {
              return keepsTasks(executor) ? QUEUE : WRAPPER;
            }
          } catch (LinkageError unreadable) {
            return OTHER;
          }
          return RunnableFuture.class.isAssignableFrom(type) && !ApplicationCode.contains(type)
              ? WRAPPER
              : OTHER;
        }
      };

  static CodeRole of(Class<?> type) {
    return KNOWN.get(type);
  }

  /** Returns the executor class that {@code type} is, or is declared in. */
  private static @Nullable Class<?> executorAround(Class<?> type) {
    return Stream.<Class<?>>iterate(declaring(type), Objects::nonNull, Class::getEnclosingClass)
        .filter(
            each ->
                Executor.class.isAssignableFrom(each) || TaskScheduler.class.isAssignableFrom(each))
        .findFirst()
        .orElse(null);
  }

  /** Returns the class that has a lambda's code, which the lambda names before its "$$". */
  static Class<?> declaring(Class<?> type) {
    try {
      return type.isHidden()
          ? Class.forName(
              type.getName().replaceFirst("\\$\\$Lambda.*", ""), false, type.getClassLoader())
          : type;
    } catch (ClassNotFoundException noLambda) {
      return type;
    }
  }

  /** The JDK's and Spring's executors pass each task on as it comes, or run it themselves. */
  private static boolean keepsTasks(Class<?> executor) {
    return !ThreadPoolExecutor.class.isAssignableFrom(executor)
        && Stream.<Class<?>>iterate(executor, Objects::nonNull, Class::getSuperclass)
            .filter(CodeRole::isThirdParty)
            .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
            .filter(field -> !Modifier.isStatic(field.getModifiers()))
            .anyMatch(
                field ->
                    Collection.class.isAssignableFrom(field.getType())
                        || Map.class.isAssignableFrom(field.getType()));
  }

  static boolean isThirdParty(Class<?> type) {
    return !StandIns.isJdks(type)
        && !type.getName().startsWith("org.springframework.")
        && !type.getName().startsWith("dev.ambit.spring.internal.");
  }
}
