/** What the tests of several modules share. */
@NullMarked
package dev.ambit.testing;

import org.jspecify.annotations.NullMarked;
