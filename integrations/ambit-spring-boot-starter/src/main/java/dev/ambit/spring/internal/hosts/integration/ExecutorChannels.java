package dev.ambit.spring.internal.hosts.integration;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.executors.ExecutorBeans;
import java.util.concurrent.Executor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.integration.channel.AbstractExecutorChannel;
import org.springframework.integration.channel.ExecutorChannel;
import org.springframework.integration.channel.PublishSubscribeChannel;
import org.springframework.integration.gateway.GatewayProxyFactoryBean;

/** Covers the executor of a channel or a gateway, which may be no bean. */
record ExecutorChannels(ExecutorBeans executors) implements BeanHook {
  /** Tells whether a channel gives each message to an executor, as a task. */
  static boolean isOne(Object channel) {
    return channel instanceof ExecutorChannel || channel instanceof PublishSubscribeChannel;
  }

  @Override
  public void prepare(Object bean, String name) {
    if (bean instanceof GatewayProxyFactoryBean<?>
        && PrivateMember.method(
                    GatewayProxyFactoryBean.class,
                    "getAsyncExecutor",
                    "a gateway carries context only on an executor bean")
                .get(bean)
            instanceof SimpleAsyncTaskExecutor threads) {
      executors.cover(threads, name + "'s own"); // in place
    }
    if (isOne(bean)) {
      PrivateMember executor =
          PrivateMember.field(
              AbstractExecutorChannel.class,
              "executor",
              Executor.class,
              "a channel carries context only on an executor bean");
      if (executor.get(bean) instanceof Executor given) {
        executor.set(bean, executors.cover(given, name + "'s own"));
      }
    }
  }

  @Override
  public Object adopt(Object bean, String name) {
    return bean;
  }
}
