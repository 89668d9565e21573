/** The Context panel. Not API. */
@NullMarked
package dev.ambit.toolbar.internal.panels.context;

import org.jspecify.annotations.NullMarked;
