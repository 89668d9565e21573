package dev.ambit.spring.internal.hosts.quartz;

import dev.ambit.spring.internal.lifespan.Boundaries;
import dev.ambit.spring.internal.transports.StoredValues;
import org.quartz.Scheduler;
import org.quartz.SchedulerConfigException;
import org.quartz.SchedulerException;
import org.quartz.core.JobRunShell;
import org.quartz.core.JobRunShellFactory;
import org.quartz.core.QuartzScheduler;
import org.quartz.spi.TriggerFiredBundle;

/** Makes each run a unit of work, with its listeners and the log line of its failure. */
record JobRuns(
    JobRunShellFactory shells, Scheduler scheduler, Boundaries boundaries, StoredValues values)
    implements JobRunShellFactory {
  @Override
  public void initialize(Scheduler given) throws SchedulerConfigException {
    shells.initialize(given);
  }

  @Override
  public JobRunShell createJobRunShell(TriggerFiredBundle fired) throws SchedulerException {
    // This is the run's own copy of the trigger. Spring would set each entry as a property of the
    // job.
    Object stored = fired.getTrigger().getJobDataMap().remove(StoredValues.KEY);
    JobRunShell shell = shells.createJobRunShell(fired);
    return new JobRunShell(scheduler, fired) {
      @Override
      public void initialize(QuartzScheduler core) throws SchedulerException {
        shell.initialize(core);
      }

      @Override
      public void run() {
        boundaries.call(
            "job " + fired.getJobDetail().getKey(),
            start -> values.read(start, stored),
            () -> {
              shell.run();
              return shell;
            });
      }
    };
  }
}
