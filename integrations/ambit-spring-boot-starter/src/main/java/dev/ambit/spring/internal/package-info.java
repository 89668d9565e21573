/** The starter's properties, and what its parts share. Not API. */
@NullMarked
package dev.ambit.spring.internal;

import org.jspecify.annotations.NullMarked;
