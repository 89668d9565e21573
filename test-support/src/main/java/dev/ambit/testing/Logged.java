package dev.ambit.testing;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;

/** Collects what Ambit logs while it is open, in place of printing it. */
public final class Logged implements AutoCloseable {
  private final Logger logger = Logger.getLogger("dev.ambit");
  private final List<LogRecord> records = new CopyOnWriteArrayList<>();
  private final Handler handler =
      new StreamHandler() {
        @Override
        @SuppressWarnings("UnsynchronizedOverridesSynchronized") // the list is thread-safe
        public void publish(LogRecord record) {
          records.add(record);
        }
      };

  public Logged() {
    logger.addHandler(handler);
    logger.setUseParentHandlers(false);
  }

  public List<String> messages() {
    return records.stream().map(LogRecord::getMessage).toList();
  }

  public List<Throwable> thrown() {
    return records.stream().map(LogRecord::getThrown).filter(Objects::nonNull).toList();
  }

  @Override
  public void close() {
    logger.removeHandler(handler);
    logger.setUseParentHandlers(true);
  }
}
