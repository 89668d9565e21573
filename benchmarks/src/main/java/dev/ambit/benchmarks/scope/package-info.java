/**
 * Request-scoped components in three containers.
 *
 * <ul>
 *   <li>{@code lookup} asks the container for a component that the open request already has.
 *   <li>{@code cycle} opens a request, asks for three components and closes it.
 * </ul>
 */
@NullMarked
package dev.ambit.benchmarks.scope;

import org.jspecify.annotations.NullMarked;
