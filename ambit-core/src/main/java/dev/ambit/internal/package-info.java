/** What Ambit's own packages and modules share. Not API: any of it may change in any release. */
@NullMarked
package dev.ambit.internal;

import org.jspecify.annotations.NullMarked;
