/** The thread-local state that travels with the context. Not API. */
@NullMarked
package dev.ambit.spring.internal.bridges;

import org.jspecify.annotations.NullMarked;
