/** RabbitMQ's listeners and templates. */
@NullMarked
package dev.ambit.spring.internal.hosts.rabbit;

import org.jspecify.annotations.NullMarked;
