/** What each host's part of the toolbar shares. Not API. */
@NullMarked
package dev.ambit.spring.internal.toolbar;

import org.jspecify.annotations.NullMarked;
