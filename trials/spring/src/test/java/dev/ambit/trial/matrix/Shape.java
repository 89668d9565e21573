package dev.ambit.trial.matrix;

import java.util.concurrent.FutureTask;
import org.springframework.security.concurrent.DelegatingSecurityContextRunnable;

/** The classes that a task may have. */
enum Shape {
  LAMBDA,
  ANONYMOUS,
  CLASS,
  RECORD,
  FUTURE,
  SECURITYS;

  static class Named implements Runnable {
    private final Runnable work;

    Named(Runnable work) {
      this.work = work;
    }

    @Override
    public void run() {
      work.run();
    }
  }

  record Job(Runnable work) implements Runnable {
    @Override
    public void run() {
      work.run();
    }
  }

  Runnable of(Runnable work) {
    return switch (this) {
      case LAMBDA -> work;
      case ANONYMOUS ->
          new Runnable() {
            @Override
            public void run() {
              work.run();
            }
          };
      case CLASS -> new Named(work);
      case RECORD -> new Job(work);
      case FUTURE -> new FutureTask<>(work, 1);
      case SECURITYS -> new DelegatingSecurityContextRunnable(work);
    };
  }
}
