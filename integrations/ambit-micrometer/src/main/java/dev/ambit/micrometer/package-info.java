/** Ambit and Micrometer's context-propagation, each carrying the other's values. */
@NullMarked
package dev.ambit.micrometer;

import org.jspecify.annotations.NullMarked;
