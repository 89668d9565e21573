/** Hooks for executors. */
@NullMarked
package dev.ambit.agent.library.executors;

import org.jspecify.annotations.NullMarked;
