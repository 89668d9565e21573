/** Ties session scopes to HTTP sessions. Not API. */
@NullMarked
package dev.ambit.servlet.internal.session;

import org.jspecify.annotations.NullMarked;
