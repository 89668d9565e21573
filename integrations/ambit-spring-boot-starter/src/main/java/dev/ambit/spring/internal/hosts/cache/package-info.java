/** Spring's caching. Not API. */
@NullMarked
package dev.ambit.spring.internal.hosts.cache;

import org.jspecify.annotations.NullMarked;
