/** A fresh context for each JUnit test. */
@NullMarked
package dev.ambit.junit;

import org.jspecify.annotations.NullMarked;
