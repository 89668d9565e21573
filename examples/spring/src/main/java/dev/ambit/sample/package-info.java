/** A Spring Boot application. Nothing in it sets up propagation: the starter does that. */
@NullMarked
package dev.ambit.sample;

import org.jspecify.annotations.NullMarked;
