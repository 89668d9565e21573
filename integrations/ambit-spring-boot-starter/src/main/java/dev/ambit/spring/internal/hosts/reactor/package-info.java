/** Reactor. Not API. */
@NullMarked
package dev.ambit.spring.internal.hosts.reactor;

import org.jspecify.annotations.NullMarked;
