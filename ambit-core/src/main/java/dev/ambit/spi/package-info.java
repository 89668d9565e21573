/** For those who connect Ambit to another library. */
@NullMarked
package dev.ambit.spi;

import org.jspecify.annotations.NullMarked;
