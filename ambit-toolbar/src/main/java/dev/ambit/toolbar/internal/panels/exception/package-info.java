/** The Exception panel. Not API. */
@NullMarked
package dev.ambit.toolbar.internal.panels.exception;

import org.jspecify.annotations.NullMarked;
