/** The Threads panel. Not API. */
@NullMarked
package dev.ambit.toolbar.internal.panels.threads;

import org.jspecify.annotations.NullMarked;
