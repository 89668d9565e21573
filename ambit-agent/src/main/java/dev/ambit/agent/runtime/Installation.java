package dev.ambit.agent.runtime;

import static java.util.Objects.requireNonNull;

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

  /**
   * Called once, by reflection.
   *
   * @param guesses an {@link Inference}, unless those are off
   */
  @SuppressWarnings("StaticAssignmentInConstructor") // hooks are static, and there is one agent
  public Installation(
      Predicate<Class<?>> overridePatcher,
      @Nullable Object guesses,
      String mainClass,
      boolean explain) {
    patcher = overridePatcher;
    if (guesses != null) {
      Inference.inUse = (Inference) guesses;
    }
    if (explain) {
      Explanations.turnOn();
    }
    CodeOrigins.setMainClass(mainClass);
  }

  /**
   * Takes {@link #TURN_OFF}; the internal name of a class that is loading, with its domain; or a
   * rule, with its origin, prefix and whether a user wrote it.
   */
  @Override
  public void accept(String message, Object detail) {
    if (detail instanceof java.security.ProtectionDomain domain) {
      CodeOrigins.loading(message, domain);
    } else if (detail instanceof Object[] rule) {
      CodeOrigins.addRule((String) rule[0], (String) rule[1], message, (Boolean) rule[2]);
    } else if (detail.equals(USES_AMBIT)) {
      CodeOrigins.usesAVariable(message);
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
