/**
 * Serves the toolbar's history over the Model Context Protocol. It has no API: the toolbar finds it
 * on the class path.
 */
@NullMarked
package dev.ambit.mcp.internal;

import org.jspecify.annotations.NullMarked;
