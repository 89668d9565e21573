/** The context that a request's or a connection's callbacks share. Not API. */
@NullMarked
package dev.ambit.servlet.internal.context;

import org.jspecify.annotations.NullMarked;
