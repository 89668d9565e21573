/** The toolbar on WebFlux. None of this is API. */
@NullMarked
package dev.ambit.spring.internal.toolbar.webflux;

import org.jspecify.annotations.NullMarked;
