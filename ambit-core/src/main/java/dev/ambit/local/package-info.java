/** Maps whose contents are local to the context. */
@NullMarked
package dev.ambit.local;

import org.jspecify.annotations.NullMarked;
