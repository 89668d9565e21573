/** Hooks for Vert.x. */
@NullMarked
package dev.ambit.agent.library.vertx;

import org.jspecify.annotations.NullMarked;
