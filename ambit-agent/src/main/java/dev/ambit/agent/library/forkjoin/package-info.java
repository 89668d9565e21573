/** Fork-join pools, and so parallel streams. None of this is API. */
@NullMarked
package dev.ambit.agent.library.forkjoin;

import org.jspecify.annotations.NullMarked;
