/**
 * Reads and writes an AllowedBaggage bean's variables at each of Spring's transports. None of this
 * is API.
 */
@NullMarked
package dev.ambit.spring.internal.baggage;

import org.jspecify.annotations.NullMarked;
