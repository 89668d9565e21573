/** Puts the toolbar on a servlet container. Not API. */
@NullMarked
package dev.ambit.toolbar.internal.servlet;

import org.jspecify.annotations.NullMarked;
