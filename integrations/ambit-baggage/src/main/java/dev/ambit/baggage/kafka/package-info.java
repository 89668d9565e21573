/** Baggage in Kafka records, without Spring. */
@NullMarked
package dev.ambit.baggage.kafka;

import org.jspecify.annotations.NullMarked;
