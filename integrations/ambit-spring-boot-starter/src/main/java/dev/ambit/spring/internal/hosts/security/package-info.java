/** Spring Security. Not API. */
@NullMarked
package dev.ambit.spring.internal.hosts.security;

import org.jspecify.annotations.NullMarked;
