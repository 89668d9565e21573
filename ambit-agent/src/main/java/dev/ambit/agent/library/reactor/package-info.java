/** Hooks for Reactor. */
@NullMarked
package dev.ambit.agent.library.reactor;

import org.jspecify.annotations.NullMarked;
