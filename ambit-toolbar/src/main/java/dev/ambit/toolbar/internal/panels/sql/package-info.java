/** The SQL panel. Not API. */
@NullMarked
package dev.ambit.toolbar.internal.panels.sql;

import org.jspecify.annotations.NullMarked;
