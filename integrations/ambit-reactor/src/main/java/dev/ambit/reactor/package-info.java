/** Context for Reactor pipelines and WebFlux requests. */
@NullMarked
package dev.ambit.reactor;

import org.jspecify.annotations.NullMarked;
