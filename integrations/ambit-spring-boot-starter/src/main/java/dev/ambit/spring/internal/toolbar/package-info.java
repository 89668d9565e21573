/** Sets the debug toolbar up. Not API. */
@NullMarked
package dev.ambit.spring.internal.toolbar;

import org.jspecify.annotations.NullMarked;
