/** Iterators, streams and publishers that keep a context of their own between steps. */
@NullMarked
package dev.ambit.lazy;

import org.jspecify.annotations.NullMarked;
