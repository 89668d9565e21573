/** Providers that managed executors find by themselves. The type of context is "Ambit". */
@NullMarked
package dev.ambit.jakarta;

import org.jspecify.annotations.NullMarked;
