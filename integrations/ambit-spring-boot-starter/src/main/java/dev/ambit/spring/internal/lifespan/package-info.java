/** Starts and stops the application's lifespan. Not API. */
@NullMarked
package dev.ambit.spring.internal.lifespan;

import org.jspecify.annotations.NullMarked;
