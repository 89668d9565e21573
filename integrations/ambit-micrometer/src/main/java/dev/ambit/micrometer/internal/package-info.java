/** What the Micrometer integration lends to the others. Not API. */
@NullMarked
package dev.ambit.micrometer.internal;

import org.jspecify.annotations.NullMarked;
