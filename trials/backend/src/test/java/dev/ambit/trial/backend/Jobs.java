package dev.ambit.trial.backend;

import com.github.kagkarlsson.scheduler.SchedulerClient;
import com.github.kagkarlsson.scheduler.task.helper.CustomTask;
import com.github.kagkarlsson.scheduler.task.helper.OneTimeTask;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import java.time.Instant;
import java.util.List;
import org.jobrunr.scheduling.JobScheduler;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobExecutionContext;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.TriggerBuilder;
import org.springframework.context.annotation.Bean;

/** Jobs that are kept in a database. */
public class Jobs {
  public static class QuartzJob implements Job {
    @Override
    public void execute(JobExecutionContext run) {
      String ticket = run.getMergedJobDataMap().getString("ticket");
      if (run.getMergedJobDataMap().size() > 1) {
        Row.of(ticket).lose("The job was given " + run.getMergedJobDataMap().keySet());
      }
      Row.arrived(ticket);
    }
  }

  public static void run(String ticket) {
    Row.arrived(ticket);
  }

  static void schedule(Scheduler quartz, String ticket) throws SchedulerException {
    quartz.scheduleJob(
        JobBuilder.newJob(QuartzJob.class).usingJobData("ticket", ticket).build(),
        TriggerBuilder.newTrigger().withIdentity(ticket).build());
  }

  static void enqueue(JobScheduler jobRunr, String ticket) {
    jobRunr.enqueue(() -> Jobs.run(ticket));
  }

  @Bean
  static OneTimeTask<Void> task() {
    return Tasks.oneTime("trial").execute((task, run) -> Row.arrived(task.getId()));
  }

  @Bean
  static CustomTask<Void> completed() {
    return Tasks.custom("completed", Void.class)
        .execute(
            (task, run) -> {
              Seen.become(Row.callerOf(task.getId()));
              return (complete, operations) -> {
                operations.remove();
                Row.arrived(task.getId());
              };
            });
  }

  @Bean
  static List<Row> jobRows(
      Scheduler quartz,
      JobScheduler jobRunr,
      SchedulerClient db,
      OneTimeTask<Void> task,
      CustomTask<Void> completed) {
    Row.Start inDb = ticket -> db.scheduleIfNotExists(task.instance(ticket), Instant.now());
    return List.of(
        Row.add("A Quartz job", Row.Kind.LISTED, ticket -> schedule(quartz, ticket)),
        Row.add(
            "The log line of a failed Quartz job",
            Row.Kind.FAILING,
            ticket -> schedule(quartz, ticket)),
        Row.add("A JobRunr job", Row.Kind.LISTED, ticket -> enqueue(jobRunr, ticket)),
        Row.add(
            "The log line of a failed JobRunr job",
            Row.Kind.FAILING,
            ticket -> enqueue(jobRunr, ticket)),
        Row.add("A db-scheduler task", Row.Kind.ALONE, inDb),
        Row.add(
            "A db-scheduler task's completion handler",
            Row.Kind.CARRIED,
            ticket -> db.scheduleIfNotExists(completed.instance(ticket), Instant.now())),
        Row.add("The log line of a failed db-scheduler task", Row.Kind.FAILING, inDb));
  }
}
