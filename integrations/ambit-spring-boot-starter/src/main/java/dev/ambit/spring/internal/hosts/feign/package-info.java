/** OpenFeign. Not API. */
@NullMarked
package dev.ambit.spring.internal.hosts.feign;

import org.jspecify.annotations.NullMarked;
