package dev.ambit;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Fails a test that leaves anything on its thread. */
public final class CleanThread implements AfterEachCallback {
  @Override
  public void afterEach(ExtensionContext test) {
    check();
  }

  public static void check() {
    Cell cell = Cells.acquire();
    boolean idle = cell.isIdle();
    Context left = cell.head.top.context;
    cell.head.top = cell;
    cell.write(cell, Context.EMPTY);
    assertThat(idle).as("the thread is idle, but holds %s", left).isTrue();
  }
}
