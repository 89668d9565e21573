/** What Ambit's other modules share with this one. Not API: any of it may change in any release. */
@NullMarked
package dev.ambit.proxy.internal;

import org.jspecify.annotations.NullMarked;
