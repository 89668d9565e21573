/** Kafka Streams' topologies. */
@NullMarked
package dev.ambit.spring.internal.hosts.kafkastreams;

import org.jspecify.annotations.NullMarked;
