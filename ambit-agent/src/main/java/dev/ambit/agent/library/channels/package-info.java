/** Hooks for asynchronous channels. */
@NullMarked
package dev.ambit.agent.library.channels;

import org.jspecify.annotations.NullMarked;
