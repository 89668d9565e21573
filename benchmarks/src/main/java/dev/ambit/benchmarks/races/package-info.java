/** Races on one scope, for jcstress. Each result is instances made, closes, and what was seen. */
@NullMarked
package dev.ambit.benchmarks.races;

import org.jspecify.annotations.NullMarked;
