/** WebFlux. Not API. */
@NullMarked
package dev.ambit.spring.internal.hosts.webflux;

import org.jspecify.annotations.NullMarked;
