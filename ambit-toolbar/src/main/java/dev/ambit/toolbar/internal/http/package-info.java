/** What the toolbar notes of an HTTP exchange and adds to its response, on any server. Not API. */
@NullMarked
package dev.ambit.toolbar.internal.http;

import org.jspecify.annotations.NullMarked;
