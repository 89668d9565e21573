/** Hooks for Mutiny. */
@NullMarked
package dev.ambit.agent.library.mutiny;

import org.jspecify.annotations.NullMarked;
