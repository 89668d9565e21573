/** What scopes lend to Ambit's other modules. Not API. */
@NullMarked
package dev.ambit.scope.internal;

import org.jspecify.annotations.NullMarked;
