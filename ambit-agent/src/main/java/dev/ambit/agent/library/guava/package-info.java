/** Hooks for Guava. */
@NullMarked
package dev.ambit.agent.library.guava;

import org.jspecify.annotations.NullMarked;
