/** Hooks for Apache HttpClient 5. */
@NullMarked
package dev.ambit.agent.library.apachehttp;

import org.jspecify.annotations.NullMarked;
