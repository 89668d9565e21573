package dev.ambit.agent.library.audit;

import dev.ambit.agent.audit.Accesses;
import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.Place;
import dev.ambit.agent.hook.Result;
import dev.ambit.agent.hook.This;
import org.jspecify.annotations.Nullable;

/** Watches thread-locals. */
@Library("java.lang.ThreadLocal, for the audit")
public final class ThreadLocalWatch {
  private static final String LOCAL = "java.lang.ThreadLocal";

  private ThreadLocalWatch() {}

  @Hook(type = LOCAL, method = "get()", at = Place.EXIT)
  public static void read(@Result @Nullable Object value, @This ThreadLocal<?> local) {
    Accesses.readThreadLocal(local, value);
  }

  @Hook(type = LOCAL, method = "set(Object)", at = Place.ENTRY)
  public static void set(@This ThreadLocal<?> local, @Argument(0) @Nullable Object value) {
    Accesses.wroteThreadLocal(local, value);
  }

  @Hook(type = LOCAL, method = "remove()", at = Place.ENTRY)
  public static void removed(@This ThreadLocal<?> local) {
    Accesses.wroteThreadLocal(local, null);
  }
}
