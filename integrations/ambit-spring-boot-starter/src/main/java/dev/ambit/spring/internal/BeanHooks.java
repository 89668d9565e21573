package dev.ambit.spring.internal;

import dev.ambit.internal.Log;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.AbstractBeanFactory;

/**
 * Shows each bean to each {@link BeanHook}. As a post-processor with no order it comes after the
 * others, and sees their proxies. Until Spring has registered it, a deputy shows it the beans that
 * those others need.
 */
public final class BeanHooks
    implements BeanFactoryPostProcessor,
        SmartInstantiationAwareBeanPostProcessor,
        SmartInitializingSingleton {
  private final ConfigurableListableBeanFactory beans;
  private final Set<String> handedOutEarly = ConcurrentHashMap.newKeySet();
  private List<BeanHook> hooks = List.of();
  private List<String> madeBeforeThis = List.of();

  public BeanHooks(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory unused) {
    madeBeforeThis = List.of(beans.getSingletonNames());
    hooks = List.copyOf(beans.getBeansOfType(BeanHook.class, false, false).values());
    beans.addBeanPostProcessor(
        new BeanPostProcessor() {
          private volatile boolean relieved;

          @Override
          public Object postProcessAfterInitialization(Object bean, String name) {
            relieved =
                relieved
                    || ((AbstractBeanFactory) beans)
                        .getBeanPostProcessors()
                        .contains(BeanHooks.this);
            return relieved ? bean : BeanHooks.this.postProcessAfterInitialization(bean, name);
          }
        });
  }

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    return Mocks.isOne(bean)
        ? bean
        : show(
            bean,
            name,
            (hook, shown) -> {
              hook.prepare(shown, name);
              return shown;
            });
  }

  @Override
  public Object getEarlyBeanReference(Object bean, String name) {
    handedOutEarly.add(name);
    return show(bean, name, (hook, shown) -> hook.adoptEarly(shown, name));
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    Object adopted = show(bean, name, (hook, shown) -> hook.adopt(shown, name));
    return handedOutEarly.remove(name) ? bean : adopted;
  }

  @Override
  public void afterSingletonsInstantiated() {
    for (String name : madeBeforeThis) {
      Object bean = beans.getSingleton(name);
      if (bean != null && postProcessAfterInitialization(bean, name) != bean) {
        Coverage.of(beans)
            .warn(
                "bean",
                name,
                "Ambit does not cover the bean '%s', which was made before the application's bean definitions were complete. Declare it with a @Bean method that no BeanFactoryPostProcessor needs."
                    .formatted(name));
      }
    }
    hooks.forEach(BeanHook::started);
  }

  private Object show(Object bean, String name, BiFunction<BeanHook, Object, Object> adoption) {
    boolean mock = Mocks.isOne(bean);
    Object adopted = bean;
    for (BeanHook hook : hooks) {
      try {
        if (mock) {
          hook.adoptMock(bean, name);
        } else {
          adopted = adoption.apply(hook, adopted);
        }
      } catch (RuntimeException | LinkageError e) {
        Log.error(
            "Ambit could not add to the bean '" + name + "', which works as it does without Ambit.",
            e);
      }
    }
    return adopted;
  }
}
