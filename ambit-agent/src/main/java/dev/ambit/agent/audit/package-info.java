/** The audit's runtime. It watches, and changes nothing. */
@NullMarked
package dev.ambit.agent.audit;

import org.jspecify.annotations.NullMarked;
