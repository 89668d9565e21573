/** The Request panel. Not API. */
@NullMarked
package dev.ambit.toolbar.internal.panels.request;

import org.jspecify.annotations.NullMarked;
