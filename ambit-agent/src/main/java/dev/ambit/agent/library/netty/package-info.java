/** Hooks for Netty. */
@NullMarked
package dev.ambit.agent.library.netty;

import org.jspecify.annotations.NullMarked;
