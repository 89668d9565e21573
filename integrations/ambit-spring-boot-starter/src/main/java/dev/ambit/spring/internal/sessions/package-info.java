/** Ends the scopes of sessions that are kept outside the JVM. None of this is API. */
@NullMarked
package dev.ambit.spring.internal.sessions;

import org.jspecify.annotations.NullMarked;
