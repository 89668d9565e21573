package dev.ambit.spring.internal.lifespan;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.boundary.internal.WorkFrame;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.Scopes;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Begins one application's jobs and messages. Their threads never ask for a bean, since the thread
 * that starts the application may be waiting for them.
 */
public final class Boundaries {
  private static final String LIFESPAN = "ambitLifespan";

  private final ConfigurableListableBeanFactory beans;

  /** Until the application's has started, one with no state. */
  private volatile RunningLifespan lifespan =
      Lifespan.builder().open(Scopes.CURRENT, Scopes::create).build().start();

  private volatile Boundary boundary = new Boundary(lifespan);
  private volatile boolean started;

  Boundaries(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
  }

  public static Boundaries of(BeanFactory beans) {
    return beans.getBean("ambitBoundaries", Boundaries.class);
  }

  void use(RunningLifespan running) {
    lifespan = running;
    boundary = new Boundary(running);
    started = true;
  }

  /**
   * Starts the application's lifespan now, if it has state that a job scheduled during start-up may
   * need.
   */
  public void expectWork() {
    if (!started
        && !beans.isCurrentlyInCreation(LIFESPAN)
        && beans.getBeanNamesForType(Lifespan.class, true, false).length > 0) {
      try {
        beans.getBean(LIFESPAN);
      } catch (BeanCreationException e) {
        // The lifespan needs the bean that is scheduling the job, and so must start after it.
        if (!e.contains(BeanCurrentlyInCreationException.class)) {
          throw e;
        }
      }
    }
  }

  public Context state() {
    return lifespan.state();
  }

  public WorkFrame enter(Object label, UnaryOperator<Context> prepare) {
    return boundary.enter(label, prepare);
  }

  /**
   * Runs a whole unit of work. If it fails, {@link FailedWork} has what it left for the error
   * handler.
   */
  public <R extends @Nullable Object, X extends Throwable> R call(
      Object label, UnaryOperator<Context> prepare, Operation<R, X> work) throws X {
    RunningWork running = begin(label, prepare);
    try {
      return work.call();
    } catch (Throwable failure) {
      running.failed(failure);
      throw failure;
    } finally {
      running.end();
    }
  }

  /** Runs a whole unit of work that brings nothing with it. */
  public <R extends @Nullable Object, X extends Throwable> R call(
      Object label, Operation<R, X> work) throws X {
    return call(label, UnaryOperator.identity(), work);
  }

  /** Begins a unit of work for a host that tells of its start and its end in two calls. */
  public RunningWork begin(Object label, UnaryOperator<Context> prepare) {
    return RunningWork.begin(this, label, prepare);
  }
}
