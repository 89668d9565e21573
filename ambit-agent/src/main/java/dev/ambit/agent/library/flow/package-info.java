/** Hooks for java.util.concurrent.SubmissionPublisher. */
@NullMarked
package dev.ambit.agent.library.flow;

import org.jspecify.annotations.NullMarked;
