/** Measurements of whole servers on loopback. They need wrk. */
@NullMarked
package dev.ambit.benchmarks.http;

import org.jspecify.annotations.NullMarked;
