/** The stages of a CompletableFuture. None of this is API. */
@NullMarked
package dev.ambit.agent.library.futures;

import org.jspecify.annotations.NullMarked;
