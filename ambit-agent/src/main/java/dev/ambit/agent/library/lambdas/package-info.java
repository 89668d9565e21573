/** Hooks that learn which method each lambda stands for. Not API. */
@NullMarked
package dev.ambit.agent.library.lambdas;

import org.jspecify.annotations.NullMarked;
