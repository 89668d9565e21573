package dev.ambit.trial.backend;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.modulith.events.ApplicationModuleListener;
import org.springframework.modulith.events.IncompleteEventPublications;
import org.springframework.transaction.support.TransactionTemplate;

/** Spring Modulith's stored events. */
@Import(Events.Listener.class)
class Events {
  record Ordered(String ticket) {}

  static class Listener {
    private final Set<String> tried = ConcurrentHashMap.newKeySet();

    @ApplicationModuleListener
    public void on(Ordered event) {
      if (tried.add(event.ticket())) {
        throw new Row.Planned("the first try");
      }
      Row.arrived(event.ticket());
    }
  }

  @Bean
  static Row eventRow(
      ApplicationEventPublisher events,
      TransactionTemplate transactions,
      org.springframework.beans.factory.ObjectProvider<IncompleteEventPublications> stored) {
    return Row.add(
        "A Modulith event that a request resubmits",
        Row.Kind.ALONE,
        ticket -> {
          transactions.executeWithoutResult(
              transaction -> events.publishEvent(new Ordered(ticket)));
          Seen.become("an administrator");
          AtomicBoolean found = new AtomicBoolean();
          org.awaitility.Awaitility.await()
              .pollInSameThread()
              .until(
                  () -> {
                    stored
                        .getObject()
                        .resubmitIncompletePublications(
                            each ->
                                each.getEvent().equals(new Ordered(ticket))
                                    && each.getStatus()
                                        == org.springframework.modulith.events.EventPublication
                                            .Status.FAILED
                                    && !found.getAndSet(true));
                    return found.get();
                  });
        });
  }
}
