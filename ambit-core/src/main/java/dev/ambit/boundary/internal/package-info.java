/** Where every unit of work begins and ends, whatever brought it. Not API. */
@NullMarked
package dev.ambit.boundary.internal;

import org.jspecify.annotations.NullMarked;
