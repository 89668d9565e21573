package dev.ambit.agent.patch;

/**
 * A library whose hooks are read only once one of its classes loads, so that it costs other
 * applications nothing.
 *
 * @param hooks the class that holds the hooks, or the file of rules, below {@code
 *     dev.ambit.agent.library}
 * @param classes how the binary names of the classes that they patch begin
 */
public record LazyLibrary(String hooks, String classes) {
  public boolean isRules() {
    return hooks.endsWith(".rules");
  }

  /** Returns the binary name of the class that holds the hooks. */
  public String hooksClass() {
    return "dev.ambit.agent.library." + hooks;
  }
}
