/** What the logging integrations share. Not API. */
@NullMarked
package dev.ambit.spi.internal;

import org.jspecify.annotations.NullMarked;
