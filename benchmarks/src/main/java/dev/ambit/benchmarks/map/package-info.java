/** How the cost of a context-local map grows with its size. */
@NullMarked
package dev.ambit.benchmarks.map;

import org.jspecify.annotations.NullMarked;
