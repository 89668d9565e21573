/** The tasks of a java.util.Timer. None of this is API. */
@NullMarked
package dev.ambit.agent.library.timers;

import org.jspecify.annotations.NullMarked;
