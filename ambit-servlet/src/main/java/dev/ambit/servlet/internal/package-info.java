/** What Ambit's other modules share with this one. Not API: any of it may change in any release. */
@NullMarked
package dev.ambit.servlet.internal;

import org.jspecify.annotations.NullMarked;
