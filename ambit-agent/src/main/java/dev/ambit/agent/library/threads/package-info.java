/** Platform and virtual threads. None of this is API. */
@NullMarked
package dev.ambit.agent.library.threads;

import org.jspecify.annotations.NullMarked;
