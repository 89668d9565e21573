/** The Timer panel. Not API. */
@NullMarked
package dev.ambit.toolbar.internal.panels.timer;

import org.jspecify.annotations.NullMarked;
