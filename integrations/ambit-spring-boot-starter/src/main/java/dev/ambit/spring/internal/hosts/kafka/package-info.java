/** Kafka. Not API. */
@NullMarked
package dev.ambit.spring.internal.hosts.kafka;

import org.jspecify.annotations.NullMarked;
