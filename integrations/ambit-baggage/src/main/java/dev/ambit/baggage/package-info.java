/** Listed variables between services, as W3C Baggage. */
@NullMarked
package dev.ambit.baggage;

import org.jspecify.annotations.NullMarked;
