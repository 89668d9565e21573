/** What scopes lend to Ambit's own request boundaries. Not API. */
@NullMarked
package dev.ambit.scope.internal;

import org.jspecify.annotations.NullMarked;
