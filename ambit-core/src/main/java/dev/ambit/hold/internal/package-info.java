/** Keeps a request's scopes open for the work that an integration hands over. Not API. */
@NullMarked
package dev.ambit.hold.internal;

import org.jspecify.annotations.NullMarked;
