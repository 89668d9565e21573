/** Runs the benchmarks, and sets their results side by side. */
@NullMarked
package dev.ambit.benchmarks;

import org.jspecify.annotations.NullMarked;
