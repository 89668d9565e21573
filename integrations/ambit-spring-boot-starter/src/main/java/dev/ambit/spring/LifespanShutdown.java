package dev.ambit.spring;

import dev.ambit.lifespan.RunningLifespan;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextClosedEvent;

/**
 * Shuts the lifespan down after the web server has stopped, and before task executors and beans go.
 */
final class LifespanShutdown implements SmartLifecycle, ApplicationListener<ContextClosedEvent> {
  private final RunningLifespan lifespan;
  private final ApplicationContext application;
  private volatile boolean running;
  private volatile boolean closing;

  LifespanShutdown(RunningLifespan lifespan, ApplicationContext application) {
    this.lifespan = lifespan;
    this.application = application;
  }

  @Override
  public void start() {
    running = true;
  }

  @Override
  public void onApplicationEvent(ContextClosedEvent event) {
    closing |= event.getApplicationContext() == application;
  }

  /** Spring also stops an application that it will start again, and a lifespan cannot restart. */
  @Override
  public void stop() {
    running = false;
    if (closing) {
      lifespan.close();
    }
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  /** The web server stops at 2048 below the default, and executors at half of it. */
  @Override
  public int getPhase() {
    return DEFAULT_PHASE - 4096;
  }
}
