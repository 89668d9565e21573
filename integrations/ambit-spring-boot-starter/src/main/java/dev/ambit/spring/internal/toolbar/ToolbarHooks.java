package dev.ambit.spring.internal.toolbar;

import dev.ambit.internal.Log;
import dev.ambit.spring.internal.toolbar.panels.SpringPanels;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.NativeDetector;

/** Gives the application's beans the hooks that panels listen through, if the toolbar is on. */
final class ToolbarHooks implements BeanPostProcessor, SmartInitializingSingleton {
  private final BeanFactory beans;
  private final @Nullable WatchedDataSources dataSources;
  private final List<Consumer<Object>> hooks;

  ToolbarHooks(boolean on, BeanFactory beans) {
    this.beans = beans;
    dataSources =
        on && !NativeDetector.inNativeImage()
            ? new WatchedDataSources(() -> beans.getBean("ambitRecorder"))
            : null;
    hooks = on ? SpringPanels.hooks() : List.of();
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    for (Consumer<Object> hook : hooks) {
      try {
        hook.accept(bean);
      } catch (RuntimeException | LinkageError e) {
        Log.error(
            "The toolbar could not listen to the bean '"
                + name
                + "', so a panel may miss what it does. The bean itself works.",
            e);
      }
    }
    return dataSources == null ? bean : dataSources.watch(bean);
  }

  @Override
  public void afterSingletonsInstantiated() {
    if (dataSources != null) {
      dataSources.prepare();
      SpringPanels.started(beans);
    }
  }
}
