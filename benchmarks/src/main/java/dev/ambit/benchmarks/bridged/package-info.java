/** A hop that carries eight variables, two MDC keys and an OpenTelemetry context. */
@NullMarked
package dev.ambit.benchmarks.bridged;

import org.jspecify.annotations.NullMarked;
