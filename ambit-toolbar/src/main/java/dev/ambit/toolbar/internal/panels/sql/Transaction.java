package dev.ambit.toolbar.internal.panels.sql;

import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Timeline;

/** The work on a connection from its first query without auto-commit to its commit or rollback. */
final class Transaction {
  static final String ROLLED_BACK = "rolled back";

  final long number;
  final long at;
  final String thread = Timeline.threadName();
  volatile String outcome = "still open";
  volatile long took = -1;

  Transaction(RecordingData recording) {
    number = recording.events(Transaction.class).total() + 1;
    at = recording.now();
  }

  void end(RecordingData recording, String how) {
    outcome = how;
    took = recording.now() - at;
    recording.timeline().place("transaction", "transaction #" + number + ", " + how, thread, at);
  }
}
