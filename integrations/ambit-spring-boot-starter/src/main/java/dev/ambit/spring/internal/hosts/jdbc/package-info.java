/** Data sources. Not API. */
@NullMarked
package dev.ambit.spring.internal.hosts.jdbc;

import org.jspecify.annotations.NullMarked;
