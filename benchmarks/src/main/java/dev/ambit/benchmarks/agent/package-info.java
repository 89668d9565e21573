/** Ambit's agent beside those of TransmittableThreadLocal and OpenTelemetry. */
@NullMarked
package dev.ambit.benchmarks.agent;

import org.jspecify.annotations.NullMarked;
