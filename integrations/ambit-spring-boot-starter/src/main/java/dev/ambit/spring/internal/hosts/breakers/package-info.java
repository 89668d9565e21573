/** Spring Cloud's circuit breakers, and Resilience4j's annotations. */
@NullMarked
package dev.ambit.spring.internal.hosts.breakers;

import org.jspecify.annotations.NullMarked;
