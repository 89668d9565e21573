/** Wrappers whose async callbacks run in their request's context. Not API. */
@NullMarked
package dev.ambit.servlet.internal.async;

import org.jspecify.annotations.NullMarked;
