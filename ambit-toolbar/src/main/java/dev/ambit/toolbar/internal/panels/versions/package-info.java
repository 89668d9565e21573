/** The Versions panel. Not API. */
@NullMarked
package dev.ambit.toolbar.internal.panels.versions;

import org.jspecify.annotations.NullMarked;
