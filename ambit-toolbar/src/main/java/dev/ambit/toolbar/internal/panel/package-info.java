/** What a panel is, and the panels of one recorder. Not API. */
@NullMarked
package dev.ambit.toolbar.internal.panel;

import org.jspecify.annotations.NullMarked;
