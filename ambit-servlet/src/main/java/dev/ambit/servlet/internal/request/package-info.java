/** A request's life, from its admission through its dispatches to its end. Not API. */
@NullMarked
package dev.ambit.servlet.internal.request;

import org.jspecify.annotations.NullMarked;
