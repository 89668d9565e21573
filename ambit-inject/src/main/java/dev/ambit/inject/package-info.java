/** Constructor injection for scoped components. Start with {@link dev.ambit.inject.Container}. */
@NullMarked
package dev.ambit.inject;

import org.jspecify.annotations.NullMarked;
