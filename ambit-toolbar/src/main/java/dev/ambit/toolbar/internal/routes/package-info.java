/** The toolbar's own pages and JSON, and the guard before them, for any server. Not API. */
@NullMarked
package dev.ambit.toolbar.internal.routes;

import org.jspecify.annotations.NullMarked;
