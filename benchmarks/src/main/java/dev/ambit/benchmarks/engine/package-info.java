/**
 * The engine beside its peers, each used as its own documentation advises.
 *
 * <ul>
 *   <li>{@code read} reads the bound variables in turn.
 *   <li>{@code bind} binds one more variable, reads it and unbinds it.
 *   <li>{@code rebind} does the same to the variables that are already bound, in turn.
 *   <li>{@code hop} captures the context into a wrapper, and runs a wrapper that was captured in
 *       another context, so that no library can skip the switch. The task reads one variable.
 *   <li>{@code worker} runs such a wrapper on a thread that has nothing bound.
 * </ul>
 */
@NullMarked
package dev.ambit.benchmarks.engine;

import org.jspecify.annotations.NullMarked;
