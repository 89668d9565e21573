/** Reactor, WebFlux and coroutines. Not API. */
@NullMarked
package dev.ambit.spring.internal.reactive;

import org.jspecify.annotations.NullMarked;
