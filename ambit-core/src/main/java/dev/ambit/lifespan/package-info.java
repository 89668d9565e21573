/** State that is opened at startup, seen by every request, and closed at shutdown. */
@NullMarked
package dev.ambit.lifespan;

import org.jspecify.annotations.NullMarked;
