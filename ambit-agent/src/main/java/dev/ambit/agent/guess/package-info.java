/**
 * All that the agent infers from a task's fields and code, where no fact or rule decides. The
 * option guess=off leaves it out. Not API.
 */
@NullMarked
package dev.ambit.agent.guess;

import org.jspecify.annotations.NullMarked;
