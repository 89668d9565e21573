package dev.ambit.agent.runtime;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The link with the patching core, which is in another class loader and shares only JDK types. */
public final class Installation implements Consumer<String> {
  /** Stands for every library, where one is turned off. */
  public static final String EVERYTHING = "*";

  private static volatile @Nullable Predicate<Class<?>> patcher;
  private static volatile List<String> detached = List.of();

  /** Called once, by reflection. */
  @SuppressWarnings("StaticAssignmentInConstructor") // hooks are static, and there is one agent
  public Installation(Predicate<Class<?>> overridePatcher, List<String> detachedOption) {
    patcher = overridePatcher;
    detached = List.copyOf(detachedOption);
  }

  /** Turns off the library whose hooks are in the named class. */
  @Override
  public void accept(String hooks) {
    if (hooks.equals(EVERYTHING)) {
      Engines.stop();
    } else {
      LibrarySwitch.turnOff(hooks);
    }
  }

  /** Returns the values of the option {@code detached}. */
  public static List<String> detached() {
    return detached;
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
}
