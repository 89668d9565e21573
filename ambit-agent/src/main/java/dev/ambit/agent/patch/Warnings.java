package dev.ambit.agent.patch;

import java.util.Collection;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Tells the user what is not carried, why, and what to do. Each warning is given once. */
final class Warnings {
  private static final String WRAP =
      "wrap that work with ContextExecutors, ContextFutures or Context.wrap.";

  private final Set<String> given = ConcurrentHashMap.newKeySet();

  /** The class fits as it is on disk, but not as it reached this agent. */
  void changedByAnotherAgent(String what, Throwable why) {
    warn(
        what,
        "another agent has changed or loaded a class first, so that "
            + describe(why)
            + ". Name Ambit's agent first, or "
            + WRAP);
  }

  void unknownVersion(String what, boolean isJdk, Throwable why) {
    warn(
        what,
        (isJdk ? "on Java " + System.getProperty("java.version") : "in this version of the library")
            + ", "
            + describe(why)
            + ". Use a newer agent, or "
            + WRAP);
  }

  void failed(String what, Throwable why) {
    warn(what, "patching failed with " + describe(why) + ". Use a newer agent, or " + WRAP);
  }

  void notCarried(String type, Collection<String> fields, String why) {
    print(
        "[ambit-agent] WARNING: "
            + type.replace('/', '.')
            + "#"
            + String.join(", #", fields)
            + " is NOT carried: "
            + why
            + ". Give carry= a class's full name and a static ThreadLocal field.");
  }

  void unused(Rule rule) {
    print(
        "[ambit-agent] WARNING: the rule '"
            + rule.text
            + "' did nothing: no class of that name was loaded. Give its full name, with $ before a nested class's, or begin the line with ?.");
  }

  private static String describe(Throwable why) {
    return why instanceof Misfit ? String.valueOf(why.getMessage()) : why.toString();
  }

  private void warn(String what, String explanation) {
    print("[ambit-agent] WARNING: context is NOT carried across " + what + ": " + explanation);
  }

  private void print(String warning) {
    if (given.add(warning)) {
      System.err.println(warning);
    }
  }
}
