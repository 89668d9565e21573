/** The Logs panel. Not API. */
@NullMarked
package dev.ambit.toolbar.internal.panels.logs;

import org.jspecify.annotations.NullMarked;
