package dev.ambit.spi.internal;

import dev.ambit.ContextVar;

/** Tells observers where a binding was asked for, when it is made later and elsewhere. */
public final class BindingSite {
  public static final ContextVar<Throwable> STACK = ContextVar.named("ambit.bindingSite");

  private BindingSite() {}
}
