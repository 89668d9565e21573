package dev.ambit.agent.runtime;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The link with the patching core, which is in another class loader and shares only JDK types. */
public final class Installation implements BiConsumer<String, Object> {
  /** A message that comes with the name of a library's hooks. */
  public static final String TURN_OFF = "";

  /** Comes with the internal name of a class that has a variable. */
  public static final String USES_AMBIT = "+";

  /** Stands for every library, where one is turned off. */
  public static final String EVERYTHING = "*";

  private static volatile @Nullable Predicate<Class<?>> patcher;

  private static volatile @Nullable Predicate<Class<?>> loops;

  /** Called once, by reflection. */
  @SuppressWarnings("StaticAssignmentInConstructor") // hooks are static, and there is one agent
  public Installation(
      Predicate<Class<?>> overridePatcher,
      Predicate<Class<?>> loopFinder,
      List<String> attached,
      List<String> detached) {
    patcher = overridePatcher;
    loops = loopFinder;
    CodeOrigins.configure(attached, detached);
  }

  /** Takes {@link #TURN_OFF}, or the internal name of a class that is loading, with its domain. */
  @Override
  public void accept(String message, Object detail) {
    if (detail instanceof java.security.ProtectionDomain domain) {
      CodeOrigins.loading(message, domain);
    } else if (detail.equals(USES_AMBIT)) {
      CodeOrigins.addOrganisationOf(message);
    } else if (detail.equals(EVERYTHING)) {
      Engines.stop();
    } else {
      LibrarySwitch.turnOff((String) detail);
    }
  }

  /** Puts into a loaded class the hooks that follow overrides. Tells whether they fitted. */
  public static boolean patchOverrides(Class<?> subclass) {
    return requireNonNull(patcher).test(subclass);
  }

  /** Tells whether a task's code waits inside a loop. Reads its class file. */
  static boolean waitsInALoop(Class<?> task) {
    return requireNonNull(loops).test(task);
  }

  /** Called as a method with a hook around it ends, with what that hook returned. */
  public static void leave(@Nullable Runnable leaving) {
    if (leaving != null) {
      leaving.run();
    }
  }

  /** The same, as that method throws. A hook that needs to know returns an {@link Undoable}. */
  public static void leaveFailing(@Nullable Runnable leaving) {
    if (leaving instanceof Undoable undoable) {
      undoable.undo();
    }
    leave(leaving);
  }

  /** What a hook around a method has done, if that must be taken back when the method throws. */
  public interface Undoable extends Runnable {
    void undo();
  }
}
