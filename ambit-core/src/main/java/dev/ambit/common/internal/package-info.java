/**
 * Rules that the core and the agent must agree on. The agent's jar has a copy of this package, so
 * it uses only the JDK, and no lambda, which would slow start-up. Not API.
 */
@NullMarked
package dev.ambit.common.internal;

import org.jspecify.annotations.NullMarked;
