package dev.ambit.spring.internal.bridges;

import java.security.Principal;
import org.jspecify.annotations.Nullable;

/** A bean through which other hosts use the application's security library. */
public interface Logins {
  /** Logs the calling thread in, or out. The end of its frame puts the earlier login back. */
  void runAs(@Nullable Principal user);

  /**
   * Answers as the library's own request wrapper does, and with false for a principal that is not
   * its own.
   */
  boolean hasRole(Principal user, String role);
}
