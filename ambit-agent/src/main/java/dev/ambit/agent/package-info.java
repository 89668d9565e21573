/** The agent's entry point, and its list of libraries. None of this is API. */
@NullMarked
package dev.ambit.agent;

import org.jspecify.annotations.NullMarked;
