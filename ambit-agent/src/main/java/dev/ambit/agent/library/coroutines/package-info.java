/** Hooks for Kotlin coroutines. */
@NullMarked
package dev.ambit.agent.library.coroutines;

import org.jspecify.annotations.NullMarked;
