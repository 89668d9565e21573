package dev.ambit.toolbar.internal.panels.sql;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One run of a statement. What is learnt after it has run is set later. */
final class Query {
  final String sql;
  final String parameters;

  /**
   * Stands for the statement and its parameters, so that duplicates show though those are not kept.
   */
  final int fingerprint;

  final long at;
  final String site;
  final String thread;
  final long task;
  final @Nullable Transaction transaction;
  volatile long took;
  volatile String error = "";
  volatile boolean undoneBySavepoint;

  /** Those read so far, or changed. Negative if the driver did not say. */
  final AtomicLong rows = new AtomicLong(-1);

  Query(
      String sql,
      String parameters,
      int fingerprint,
      long at,
      String site,
      String thread,
      long task,
      @Nullable Transaction transaction) {
    this.sql = sql;
    this.parameters = parameters;
    this.fingerprint = fingerprint;
    this.at = at;
    this.site = site;
    this.thread = thread;
    this.task = task;
    this.transaction = transaction;
  }

  String fate() {
    return transaction == null
        ? ""
        : "#"
            + transaction.number
            + " "
            + (undoneBySavepoint ? "rolled back to a savepoint" : transaction.outcome);
  }
}
