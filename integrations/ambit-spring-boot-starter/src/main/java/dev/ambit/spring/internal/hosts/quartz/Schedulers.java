package dev.ambit.spring.internal.hosts.quartz;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.lifespan.Boundaries;
import dev.ambit.spring.internal.lifespan.RunningWork;
import dev.ambit.spring.internal.transports.StoredValues;
import org.jspecify.annotations.Nullable;
import org.quartz.JobExecutionContext;
import org.quartz.JobExecutionException;
import org.quartz.core.QuartzScheduler;
import org.quartz.core.QuartzSchedulerResources;
import org.quartz.impl.StdScheduler;
import org.quartz.listeners.JobListenerSupport;
import org.quartz.spi.JobStore;
import org.springframework.scheduling.quartz.SchedulerFactoryBean;

/**
 * Finds Quartz's schedulers. Its listeners are not always told of a run's end, and are told of a
 * trigger only once that is stored. So Ambit goes around the two parts that run and store.
 */
record Schedulers(Boundaries boundaries, StoredValues values, Coverage coverage)
    implements BeanHook {
  private static final String LOSS = "Quartz's jobs get no context";

  @Override
  public Object adopt(Object bean, String name) {
    if ((bean instanceof SchedulerFactoryBean factory ? factory.getObject() : bean)
            instanceof StdScheduler scheduler
        && PrivateMember.field(StdScheduler.class, "sched", QuartzScheduler.class, LOSS)
                .get(scheduler)
            instanceof QuartzScheduler core
        && PrivateMember.field(
                    QuartzScheduler.class, "resources", QuartzSchedulerResources.class, LOSS)
                .get(core)
            instanceof QuartzSchedulerResources parts
        && !(parts.getJobRunShellFactory() instanceof JobRuns)) {
      parts.setJobRunShellFactory(
          new JobRuns(parts.getJobRunShellFactory(), scheduler, boundaries, values));
      parts.setJobStore(
          (JobStore) StandIns.nearest(parts.getJobStore(), new StoredTriggers(values)));
      core.addInternalJobListener(new Failures());
      coverage.note("scheduler", name, "runs each job as a unit of work");
    }
    return bean;
  }

  private static final class Failures extends JobListenerSupport {
    @Override
    public String getName() {
      return "ambit";
    }

    @Override
    public void jobWasExecuted(JobExecutionContext run, @Nullable JobExecutionException failure) {
      if (failure != null) {
        RunningWork.report(failure);
      }
    }
  }
}
