package dev.ambit.concurrent;

import dev.ambit.Context;

/** What an executor carries to its tasks. */
enum Cargo {
  CURRENT,
  NOTHING;

  Context context() {
    return this == CURRENT ? Context.capture() : Context.empty();
  }
}
