/** The MDC across hops, and chosen variables in log lines. */
@NullMarked
package dev.ambit.slf4j;

import org.jspecify.annotations.NullMarked;
