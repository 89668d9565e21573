/**
 * The engine. Each thread points at one immutable {@link dev.ambit.Context}, which binds {@link
 * dev.ambit.ContextVar variables} to values. Start with {@link dev.ambit.ContextVar}.
 */
@NullMarked
package dev.ambit;

import org.jspecify.annotations.NullMarked;
