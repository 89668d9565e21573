/** OpenTelemetry's context across hops. */
@NullMarked
package dev.ambit.opentelemetry;

import org.jspecify.annotations.NullMarked;
