/** The Components panel. Not API. */
@NullMarked
package dev.ambit.toolbar.internal.panels.components;

import org.jspecify.annotations.NullMarked;
