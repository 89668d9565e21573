/** Hooks for Pekko. */
@NullMarked
package dev.ambit.agent.library.pekko;

import org.jspecify.annotations.NullMarked;
