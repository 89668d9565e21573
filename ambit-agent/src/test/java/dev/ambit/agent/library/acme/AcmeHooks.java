package dev.ambit.agent.library.acme;

import static dev.ambit.agent.hook.Place.AROUND;
import static dev.ambit.agent.hook.Place.ENTRY;
import static dev.ambit.agent.hook.Place.EXIT;

import dev.ambit.agent.hook.AddedField;
import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Field;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.runtime.Engines;
import dev.ambit.agent.runtime.LibrarySwitch;
import java.util.List;

/** Support for the library that LibraryTest compiles, written as a real library's would be. */
@Library(value = "Acme", addsFieldTo = "acme.Job")
public final class AcmeHooks {
  private static final LibrarySwitch SWITCH = LibrarySwitch.of(AcmeHooks.class);

  private AcmeHooks() {}

  @AddedField
  @Hook(type = "acme.Job", method = "<init>", at = EXIT)
  public static Object made() {
    return SWITCH.capture();
  }

  @Hook(type = "acme.Job", method = "perform", at = AROUND)
  public static Runnable performs(@AddedField Object captured) {
    return Engines.enter(captured);
  }

  @Hook(type = "acme.Mailbox", method = "post", at = ENTRY)
  public static void posted(@Argument(1) Object job, @Field("log") List<String> log) {
    log.add(job.getClass().getName());
  }
}
