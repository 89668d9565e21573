package dev.ambit.spring.internal.hosts.quartz;

import dev.ambit.Operation;
import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.transports.StoredValues;
import java.lang.reflect.Method;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.quartz.JobDataMap;
import org.quartz.spi.OperableTrigger;

/**
 * Answers the calls of a job store, and stores each new trigger with the listed values of whoever
 * schedules it.
 */
record StoredTriggers(StoredValues values) implements Interceptor {
  @Override
  public @Nullable Object around(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    if (method.getName().startsWith("store") || method.getName().equals("replaceTrigger")) {
      String stored = values.write();
      for (int i = 0; i < arguments.length; i++) {
        arguments[i] = with(stored, arguments[i]);
      }
    }
    return call.call();
  }

  /**
   * Copies a trigger, since its caller may use it again. One that was read from the store has
   * somebody else's values.
   */
  private static @Nullable Object with(@Nullable String stored, @Nullable Object argument) {
    if (argument instanceof Map<?, ?> byJob) {
      Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
      byJob.forEach((job, triggers) -> copy.put(job, with(stored, triggers)));
      return copy;
    }
    if (argument instanceof Set<?> triggers) {
      return triggers.stream()
          .map(trigger -> with(stored, trigger))
          .collect(Collectors.toCollection(LinkedHashSet::new));
    }
    if (!(argument instanceof OperableTrigger trigger)
        || Objects.equals(stored, trigger.getJobDataMap().get(StoredValues.KEY))) {
      return argument;
    }
    JobDataMap data = new JobDataMap();
    data.putAll(trigger.getJobDataMap());
    if (stored == null) {
      data.remove(StoredValues.KEY);
    } else {
      data.put(StoredValues.KEY, stored);
    }
    OperableTrigger copy = (OperableTrigger) trigger.clone();
    copy.setJobDataMap(data);
    return copy;
  }
}
