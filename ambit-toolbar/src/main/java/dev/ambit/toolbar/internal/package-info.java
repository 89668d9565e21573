/** Text and HTML handling for the toolbar. Not API: any of it may change in any release. */
@NullMarked
package dev.ambit.toolbar.internal;

import org.jspecify.annotations.NullMarked;
