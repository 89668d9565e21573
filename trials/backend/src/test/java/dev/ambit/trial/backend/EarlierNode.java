package dev.ambit.trial.backend;

import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.spring.AmbitAutoConfiguration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.jobrunr.jobs.states.StateName;
import org.jobrunr.scheduling.JobScheduler;
import org.jobrunr.spring.autoconfigure.JobRunrAutoConfiguration;
import org.jobrunr.spring.autoconfigure.storage.JobRunrSqlStorageAutoConfiguration;
import org.jobrunr.storage.Paging;
import org.jobrunr.storage.StorageProvider;
import org.quartz.Scheduler;
import org.quartz.TriggerKey;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.quartz.autoconfigure.QuartzAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** A node that stores jobs, runs none, and has stopped before the next starts. */
@ImportAutoConfiguration({
  AmbitAutoConfiguration.class,
  DataSourceAutoConfiguration.class,
  QuartzAutoConfiguration.class,
  JobRunrAutoConfiguration.class,
  JobRunrSqlStorageAutoConfiguration.class
})
class EarlierNode {
  /** Format 1, as caller A's values are stored. */
  private static final String STORED = "1:tenant=a,holder=a,caller=a";

  @Bean
  static AllowedBaggage baggage() {
    return Seen.baggage();
  }

  static void storeJobs() throws Exception {
    Row quartzRow =
        Row.add("A Quartz job that a stopped node had stored", Row.Kind.LISTED, ticket -> {});
    Row jobRunrRow =
        Row.add("A JobRunr job that a stopped node had stored", Row.Kind.LISTED, ticket -> {});
    try (ConfigurableApplicationContext node =
        new SpringApplicationBuilder(EarlierNode.class)
            .web(WebApplicationType.NONE)
            .run(
                "--spring.quartz.auto-startup=false",
                "--spring.quartz.jdbc.initialize-schema=always",
                "--jobrunr.background-job-server.enabled=false")) {
      Scheduler quartz = node.getBean(Scheduler.class);
      for (String caller : Row.CALLERS) {
        FutureTask<Void> scheduling =
            new FutureTask<>(
                () -> {
                  if (!caller.equals(Seen.NOBODY)) {
                    Seen.become(caller);
                  }
                  Jobs.schedule(quartz, quartzRow.ticketOf(caller));
                  Jobs.enqueue(node.getBean(JobScheduler.class), jobRunrRow.ticketOf(caller));
                  return null;
                });
        new Thread(scheduling).start();
        scheduling.get();
      }
      Map<String, Object> inQuartz =
          quartz
              .getTrigger(TriggerKey.triggerKey(quartzRow.ticketOf("a")))
              .getJobDataMap()
              .getWrappedMap();
      if (!inQuartz.equals(Map.of("dev.ambit.baggage", STORED))) {
        quartzRow.lose("It stored " + inQuartz);
      }
      List<Object> inJobRunr =
          node
              .getBean(StorageProvider.class)
              .getJobList(StateName.ENQUEUED, Paging.AmountBasedList.ascOnUpdatedAt(3))
              .stream()
              .map(job -> job.getMetadata().get("dev.ambit.baggage"))
              .toList();
      if (!inJobRunr.contains(STORED) || !inJobRunr.contains(null)) {
        jobRunrRow.lose("It stored " + inJobRunr);
      }
    }
  }
}
