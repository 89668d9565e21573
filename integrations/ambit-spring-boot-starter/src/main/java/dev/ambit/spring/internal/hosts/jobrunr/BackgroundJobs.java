package dev.ambit.spring.internal.hosts.jobrunr;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.lifespan.Boundaries;
import dev.ambit.spring.internal.lifespan.RunningWork;
import dev.ambit.spring.internal.transports.StoredValues;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import org.jobrunr.jobs.AbstractJob;
import org.jobrunr.jobs.Job;
import org.jobrunr.jobs.filters.JobClientFilter;
import org.jobrunr.jobs.filters.JobDefaultFilters;
import org.jobrunr.jobs.filters.JobFilterUtils;
import org.jobrunr.jobs.filters.JobServerFilter;
import org.jobrunr.scheduling.AbstractJobScheduler;
import org.jobrunr.server.BackgroundJobPerformer;
import org.jobrunr.server.BackgroundJobPerformerFactory;
import org.jobrunr.server.BackgroundJobServer;

/**
 * Finds JobRunr's beans. It logs a failure after its filters have run, so the boundary is around
 * its performer.
 */
record BackgroundJobs(Boundaries boundaries, StoredValues values, Coverage coverage)
    implements BeanHook {
  private static final String NOT_STORED = "jobs are stored without their callers' values";

  @Override
  public Object adopt(Object bean, String name) {
    if (bean instanceof AbstractJobScheduler
        && PrivateMember.field(
                    AbstractJobScheduler.class, "jobFilterUtils", JobFilterUtils.class, NOT_STORED)
                .get(bean)
            instanceof JobFilterUtils filters
        && PrivateMember.field(
                    JobFilterUtils.class, "jobDefaultFilters", JobDefaultFilters.class, NOT_STORED)
                .get(filters)
            instanceof JobDefaultFilters defaults) {
      defaults.addAll(List.of(new Storing(values)));
    }
    if (bean instanceof BackgroundJobServer server) {
      PrivateMember performers =
          PrivateMember.field(
              BackgroundJobServer.class,
              "backgroundJobPerformerFactory",
              BackgroundJobPerformerFactory.class,
              "JobRunr's jobs get no context");
      if (performers.get(server) instanceof BackgroundJobPerformerFactory own
          && !(own instanceof Performers)) {
        performers.set(server, new Performers(own, boundaries, values));
        server.getJobFilters().addAll(List.of(new Failures()));
        coverage.note("scheduler", name, "runs each job as a unit of work");
      }
    }
    return bean;
  }

  /** A recurring job has no room for values. */
  private record Storing(StoredValues values) implements JobClientFilter {
    @Override
    public void onCreating(AbstractJob created) {
      String stored = values.write();
      if (stored != null && created instanceof Job job) {
        job.getMetadata().put(StoredValues.KEY, stored);
      }
    }
  }

  private record Failures() implements JobServerFilter {
    @Override
    public void onProcessingFailed(Job job, Exception failure) {
      RunningWork.report(
          failure instanceof InvocationTargetException && failure.getCause() != null
              ? failure.getCause()
              : failure);
    }
  }

  private record Performers(
      BackgroundJobPerformerFactory own, Boundaries boundaries, StoredValues values)
      implements BackgroundJobPerformerFactory {
    @Override
    public int getPriority() {
      return own.getPriority();
    }

    @Override
    public BackgroundJobPerformer newBackgroundJobPerformer(BackgroundJobServer server, Job job) {
      BackgroundJobPerformer performer = own.newBackgroundJobPerformer(server, job);
      // Its name has its arguments.
      String label =
          "job " + job.getJobDetails().getClassName() + "." + job.getJobDetails().getMethodName();
      Object stored = job.getMetadata().get(StoredValues.KEY);
      return new BackgroundJobPerformer(server, job) {
        @Override
        public void run() {
          boundaries.call(
              label,
              start -> values.read(start, stored),
              () -> {
                performer.run();
                return performer;
              });
        }
      };
    }
  }
}
