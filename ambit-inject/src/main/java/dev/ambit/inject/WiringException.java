package dev.ambit.inject;

import java.util.Collection;

/** Everything that is wrong with a container's wiring, numbered, each with the chain that asked. */
public final class WiringException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  WiringException(String message) {
    super(message);
  }

  static void throwIfAny(Collection<String> faults) {
    if (!faults.isEmpty()) {
      StringBuilder text =
          new StringBuilder(
              "The container has "
                  + faults.size()
                  + (faults.size() == 1 ? " wiring error:" : " wiring errors:"));
      int number = 0;
      for (String fault : faults) {
        text.append("\n\n").append(++number).append(") ").append(fault.replace("\n", "\n   "));
      }
      throw new WiringException(text.toString());
    }
  }
}
