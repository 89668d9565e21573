/** Log4j 2's ThreadContext across hops, and chosen variables in log lines. */
@NullMarked
package dev.ambit.log4j2;

import org.jspecify.annotations.NullMarked;
