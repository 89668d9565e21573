package dev.ambit.toolbar.internal.panels.sql;

import dev.ambit.toolbar.internal.recording.EventList;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What is going on in one open connection. As the connection is, it is used by one thread at a
 * time.
 */
final class ConnectionState {
  /** The query that is running or has just run, if it is recorded. */
  @Nullable Query latest;

  private @Nullable String labelled;
  private String label = "";
  private @Nullable Transaction transaction;
  private @Nullable RecordingData owner;
  private final List<Query> uncommitted = new ArrayList<>();
  private final IdentityHashMap<Object, Integer> savepoints = new IdentityHashMap<>(0);

  Transaction transactionOf(RecordingData recording) {
    if (transaction == null || owner != recording) {
      Transaction begun = new Transaction(recording);
      recording.events(Transaction.class).add(() -> begun);
      transaction = begun;
      owner = recording;
    }
    return transaction;
  }

  /** A statement that is repeated is described once. */
  String labelOf(String sql, UnaryOperator<String> describe) {
    if (!sql.equals(labelled)) {
      label = describe.apply(sql);
      labelled = sql;
    }
    return label;
  }

  void ran(Query query) {
    latest = query;
    if (query.transaction != null && uncommitted.size() < EventList.LIMIT) {
      uncommitted.add(query);
    }
  }

  /** Follows a call on the connection. */
  void called(String method, Object[] arguments, @Nullable Object result, boolean failed) {
    switch (method) {
      case "commit" -> end(failed ? "failed to commit" : "committed");
      case "close" -> end("closed with no commit");
      case "setAutoCommit" -> {
        if (arguments[0].equals(true) && !failed) {
          end("committed");
        }
      }
      case "setSavepoint" -> savepoints.put(result, uncommitted.size());
      case "rollback" -> {
        if (arguments.length == 0) {
          end(Transaction.ROLLED_BACK);
        } else if (!failed) {
          uncommitted.stream()
              .skip(savepoints.getOrDefault(arguments[0], uncommitted.size()))
              .forEach(query -> query.undoneBySavepoint = true);
        }
      }
      default -> {}
    }
  }

  private void end(String how) {
    if (transaction != null && owner != null) {
      transaction.end(owner, how);
    }
    transaction = null;
    owner = null;
    uncommitted.clear();
    savepoints.clear();
  }
}
