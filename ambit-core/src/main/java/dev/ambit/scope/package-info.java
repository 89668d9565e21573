/** One instance of a component for each request, session or other scope, closed exactly once. */
@NullMarked
package dev.ambit.scope;

import org.jspecify.annotations.NullMarked;
