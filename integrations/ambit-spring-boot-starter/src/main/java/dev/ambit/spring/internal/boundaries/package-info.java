/** Makes each request, scheduled run and message a unit of work. Not API. */
@NullMarked
package dev.ambit.spring.internal.boundaries;

import org.jspecify.annotations.NullMarked;
