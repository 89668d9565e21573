/**
 * Records what a request does, and shows it. {@link dev.ambit.toolbar.Toolbar} serves a web
 * application, and {@link dev.ambit.toolbar.Recorder} works without HTTP.
 */
@NullMarked
package dev.ambit.toolbar;

import org.jspecify.annotations.NullMarked;
