/** A long run of mixed requests that counts everything that must never happen. */
@NullMarked
package dev.ambit.benchmarks.soak;

import org.jspecify.annotations.NullMarked;
