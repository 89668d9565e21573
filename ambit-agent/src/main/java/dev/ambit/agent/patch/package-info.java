/**
 * Reads hooks, checks them against a class, and puts them in. It knows no library. None of this is
 * API.
 *
 * <p>It runs before the application's main method, so it avoids lambdas, streams, regular
 * expressions and reflection on annotations, whose first use is slow.
 */
@NullMarked
package dev.ambit.agent.patch;

import org.jspecify.annotations.NullMarked;
