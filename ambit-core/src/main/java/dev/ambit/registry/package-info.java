/** Levels and stacks of bindings, for the objects behind proxies. */
@NullMarked
package dev.ambit.registry;

import org.jspecify.annotations.NullMarked;
