package dev.ambit.spring.internal.hosts.kafkastreams;

import java.util.Set;
import org.apache.kafka.streams.processor.ConnectedStoreProvider;

/** Whose a processor is. Its supplier says so, whatever wraps it. */
enum Role {
  APPLICATION,
  KAFKA,

  /**
   * Kafka's left or outer join of streams, or its join to a table with a grace period. While it
   * handles one record, it calls the joiner for others that it had kept.
   */
  DELAYED_JOIN;

  static Role of(ConnectedStoreProvider supplier) {
    String name = supplier.getClass().getName();
    if (!name.startsWith("org.apache.kafka.")) {
      return APPLICATION;
    }
    Set<?> stores = supplier.stores();
    int count = stores == null ? 0 : stores.size();
    // An inner join of streams has one store, which it only looks in.
    return (name.contains(".KStreamKStreamJoin") && count > 1)
            || (name.endsWith(".KStreamKTableJoin") && count > 0)
        ? DELAYED_JOIN
        : KAFKA;
  }
}
