/** Keeps Spring's scoped beans in Ambit's scopes. Not API. */
@NullMarked
package dev.ambit.spring.internal.beans;

import org.jspecify.annotations.NullMarked;
