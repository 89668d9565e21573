/** Hooks for Kafka. */
@NullMarked
package dev.ambit.agent.library.kafka;

import org.jspecify.annotations.NullMarked;
