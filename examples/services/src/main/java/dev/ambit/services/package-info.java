/**
 * A tenant goes from HTTP through a pool, Kafka and a listener to a second HTTP call. No code
 * passes it along.
 */
@NullMarked
package dev.ambit.services;

import org.jspecify.annotations.NullMarked;
