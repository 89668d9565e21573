package dev.ambit.scope;

import java.util.concurrent.Executor;

/** An executor whose tasks keep their submitter's scopes open. */
record HoldingExecutor(Scopes scopes, Executor delegate) implements Executor {
  @Override
  public void execute(Runnable task) {
    new HeldTask(scopes, task).submitTo(delegate);
  }
}
